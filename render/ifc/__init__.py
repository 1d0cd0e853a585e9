"""The 3D model as IFC 4."""

from .model import write_ifc

__all__ = ["write_ifc"]
