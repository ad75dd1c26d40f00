from tests.diagnosis.conftest import no_hidden_faults

__all__ = ["no_hidden_faults"]
