"""A second opinion on any assembly, solved by OpenSees. It imports nothing from `kentledge.solver`.

    building ─▶ frame ─▶ loads ─▶ imperfections ─▶ opensees ─▶ resistances

`limit.Model` runs them in order. What is not modelled raises `frame.Unmodelled`; nothing is passed over.
"""
