"""The scales of a variant's sketches. They come from its stored key, whichever release drew it."""

from sqlalchemy import select

from grader.course.attempts.student_work import load_work
from grader.course.scoring.marks import keys_from_json
from grader.course.service.access import Actor
from grader.course.service.service import Service
from grader.marking.sketch.key import SketchKey
from grader.marking.sketch.scale import SketchScale, sketch_scale
from grader.store.tables import VariantContent


def sketch_scales(service: Service, actor: Actor, variant_id: str) -> dict[str, SketchScale]:
    with service.read() as tx:
        load_work(tx, actor, variant_id)
        query = select(VariantContent.answer_key).where(VariantContent.variant_id == variant_id)
        keys = keys_from_json(tx.session.execute(query).scalar_one())
    return {name: sketch_scale(key) for name, key in keys.items() if isinstance(key, SketchKey)}
