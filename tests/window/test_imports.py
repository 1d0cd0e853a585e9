"""The window's modules import one way."""

from graphlib import TopologicalSorter

import grimp


def test_no_module_of_the_application_imports_itself_by_way_of_others():
    # The graph has the imports that are inside functions and under TYPE_CHECKING too.
    graph = grimp.build_graph("kentledge.app", cache_dir=None)
    imports = {module: graph.find_modules_directly_imported_by(module) for module in graph.modules}
    order = list(TopologicalSorter(imports).static_order())  # a circle raises CycleError, which names its modules
    assert order.index("kentledge.app.window.menus") < order.index("kentledge.app.window.main")
