"""The brief's structure for a screen reader: headings, paragraphs, tables and described charts.

fpdf2 tags only pictures, and in a flat list. This extends its tree, which is not among its public
names, so pyproject.toml holds the library to one minor version.
"""

from collections.abc import Iterator
from contextlib import contextmanager

from fpdf import FPDF
from fpdf.structure_tree import StructElem, StructureTreeBuilder
from fpdf.syntax import PDFObject


class _Element(StructElem):
    a: str | None = None  # its attributes


class Tags(StructureTreeBuilder):
    def __init__(self, pdf: FPDF) -> None:
        super().__init__()
        self._pdf = pdf
        pdf.struct_builder = self
        self._elements: list[StructElem] = []
        self._open = [self.doc_struct_elem]
        self._is_marking = False

    def __iter__(self) -> Iterator[PDFObject]:
        root = self.struct_tree_root
        yield from (root, self.doc_struct_elem, root.parent_tree, *self._elements)

    def _add(self, kind: str, alt: str | None = None) -> _Element:
        parent, page = self._open[-1], self._pdf.page
        element = _Element(f"/{kind}", parent, [], page, alt=alt)
        element.pg = self._pdf.pages[page]  # type: ignore[assignment]
        parent.k.append(element)
        self._elements.append(element)
        return element

    @contextmanager
    def group(self, kind: str) -> Iterator[None]:
        """An element that holds others, such as a table or its row."""
        self._open.append(self._add(kind))
        yield
        self._open.pop()

    @contextmanager
    def content(self, kind: str, alt: str | None = None, heads: str = "") -> Iterator[None]:
        """What is drawn inside is one element. A header cell `heads` a Row or a Column."""
        element, page = self._add(kind, alt), self._pdf.page
        if heads:
            element.a = f"<</O /Table /Scope /{heads}>>"
        self._pdf.pages[page].struct_parents = page - 1
        on_this_page = self.struct_tree_root.parent_tree.nums[page - 1]
        element.k.append(len(on_this_page))
        on_this_page.append(element)
        with self._marked(f"/{kind} <</MCID {element.k[0]}>> BDC"):
            yield

    @contextmanager
    def decoration(self) -> Iterator[None]:
        """A reader skips what is drawn inside, unless it is part of an element."""
        if self._is_marking:
            yield
        else:
            with self._marked("/Artifact BMC"):
                yield

    @contextmanager
    def _marked(self, opening: str) -> Iterator[None]:
        self._pdf._out(opening)
        self._is_marking = True
        yield
        self._is_marking = False
        self._pdf._out("EMC")
