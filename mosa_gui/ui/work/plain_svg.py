"""Rewrite Qt's SVG so that every program draws it alike.

Qt draws a plot's lines in the data's units, and asks for their width not to be scaled. Office
programs and librsvg ignore that request, so the scaling is applied to the coordinates here.
"""

import re
from xml.etree import ElementTree

SVG = "http://www.w3.org/2000/svg"
NUMBER = r"[-+]?[\d.]+(?:e[-+]?\d+)?"


def plain_svg(below: bytes, above: bytes) -> bytes:
    """Join two layers into one drawing."""
    ElementTree.register_namespace("", SVG)
    ElementTree.register_namespace("xlink", "http://www.w3.org/1999/xlink")
    root = ElementTree.fromstring(above)
    root[2:2] = ElementTree.fromstring(below).findall(f"{{{SVG}}}g")  # after the title and summary
    for group in root.iter(f"{{{SVG}}}g"):
        matrix = [float(number) for number in re.findall(NUMBER, group.get("transform", ""))]
        if len(matrix) == 6 and any(
            shape.get("vector-effect") == "non-scaling-stroke" for shape in group
        ):
            transform = group.attrib.pop("transform")
            for shape in group:
                outline = "d" if "d" in shape.attrib else "points"
                if (
                    shape.attrib.pop("vector-effect", "") == "non-scaling-stroke"
                    and outline in shape.attrib
                ):
                    shape.set(outline, _transformed(shape.attrib[outline], matrix))
                else:
                    shape.set("transform", transform)
    return ElementTree.tostring(root, "utf-8", xml_declaration=True)


def _transformed(outline: str, matrix: list[float]) -> str:
    a, b, c, d, e, f = matrix

    def moved(pair: re.Match[str]) -> str:
        x, y = float(pair[1]), float(pair[2])
        return f"{a * x + c * y + e:.2f},{b * x + d * y + f:.2f}"

    return re.sub(f"({NUMBER}),({NUMBER})", moved, outline)
