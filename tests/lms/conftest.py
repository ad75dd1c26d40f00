from tests.support.lms.school import open_school, prepared_folder, school

__all__ = ["open_school", "prepared_folder", "school"]
