"""Builds XML in which any text stays text."""

import re
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

DECLARATION = b'<?xml version="1.0" encoding="UTF-8"?>\n'
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def element(tag: str, *content: Element | str, **attributes: str) -> Element:
    made = Element(tag, {name: _NOT_IN_XML.sub("", value) for name, value in attributes.items()})
    for item in content:
        if isinstance(item, str):
            made.text = _NOT_IN_XML.sub("", item)
        else:
            made.append(item)
    return made


def serialised(root: Element) -> bytes:
    ElementTree.indent(root)
    return ElementTree.tostring(root, encoding="unicode").encode() + b"\n"
