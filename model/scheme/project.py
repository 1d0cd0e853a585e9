"""The job: who it is for and what the title block says."""

import datetime
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator

from ..keys import LONGEST_NAME, Count, LowerCase, Number, Table, key


def _as_text(value: Any) -> Any:
    """A job number, a revision or a date is often typed without quotation marks."""
    return str(value) if type(value) in (int, datetime.date) else value


Label = Annotated[str, BeforeValidator(_as_text)]


class Revision(Table):
    mark: Label = key(..., "Revision", "Its letter or number, such as A or P01.")
    date: Label = key("", "Date", "When it was issued.")
    description: str = key("", "Description", "What changed.")
    by: str = key("", "By", "The initials of whoever changed it.")


class Project(Table):
    title: str = key("", "Title", "The job's name, for the title block.")
    client: str = key("", "Client", "Who the job is for.")
    site: str = key("", "Site", "Where the scaffold stands.")
    map_grid: str = key(
        "", "Map grid", "What x and y are the eastings and northings of, such as EPSG:27700.", max_length=LONGEST_NAME
    )
    datum_level: Number = key(
        0.0, "Datum level", "The height of the scheme's level 0 on the map, for the IFC model.", "m", ge=-1000, le=9000
    )
    reference: Label = key("", "Reference", "The job or drawing number.")
    rules: Annotated[Literal["en", "uk", "at", "it"], LowerCase] = key(
        "en", "Rule set", "The European text alone, or with a country's deviations (EN 12811-1 annex D)."
    )
    company: str = key("", "Company", "The office that issues the design.")
    logo: str = key("", "Logo", "A PNG or JPEG file, relative to the scheme's folder.")
    status: str = key("Preliminary", "Status", "Such as 'For construction'. Shown only while the scheme passes.")
    drawn_by: str = key("", "Drawn by", "A name or initials.")
    checked_by: str = key("", "Checked by", "Who is to check it. The sheets say 'not signed' until it is signed.")
    approved_by: str = key("", "Approved by", "Who is to approve it. The sheets say 'not signed' until it is signed.")
    check_category: Count | None = key(
        None, "Design check category", "BS 5975. Left out, the boxes are blank for ticking.", ge=0, le=3
    )
    brief: str = key("", "Brief", "What the scaffold is for, printed in the calculations.")
    notes: str = key("", "Drawing notes", "Your own notes and limits, one to a line.")
    revision: tuple[Revision, ...] = key((), "Revisions", "The oldest first.")

    @property
    def revision_words(self) -> str:
        """Such as 'revision B', or nothing before the first."""
        return f"revision {self.revision[-1].mark}" if self.revision else ""
