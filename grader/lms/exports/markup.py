"""Builds XML in which any text stays text."""

import re
from xml.etree.ElementTree import Element
from xml.sax.saxutils import escape, quoteattr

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


def serialised(root: Element, cdata_in: str | None = None) -> bytes:
    """The text of elements with the tag `cdata_in` is written as CDATA."""

    def written(node: Element, indent: str) -> str:
        text = node.text or ""
        if len(node):
            inside = "\n" + "".join(written(child, indent + "  ") for child in node) + indent
        elif node.tag == cdata_in:
            inside = "<![CDATA[" + text.replace("]]>", "]]]]><![CDATA[>") + "]]>"
        else:
            inside = escape(text)
        attributes = "".join(f" {name}={quoteattr(value)}" for name, value in node.items())
        return f"{indent}<{node.tag}{attributes}>{inside}</{node.tag}>\n"

    return written(root, "").encode()
