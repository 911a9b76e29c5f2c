# SPDX-License-Identifier: GPL-2.0-only
"""The build as contrib/hdr in an ns-3 tree that uses waf."""
import os
from typing import Any, List

NS3_MODULES = ["core", "network", "mobility", "energy", "propagation", "spectrum", "lr-wpan"]
BOOST_PROGRAM = "#include <boost/graph/compressed_sparse_row_graph.hpp>\nint main() {}\n"
LPSOLVE_PROGRAM = "#include <lp_lib.h>\nint main() { return solve(make_lp(0, 1)); }\n"
ICONV_PROGRAM = '#include <iconv.h>\nint main() { return !iconv_open("UTF-8", "UTF-16"); }\n'
# Debian's liblpsolve55.a cannot go into a shared library; its liblpsolve55_pic.a can.
# lp_solve's own builds contain colamd, and some distributions take it out.
LPSOLVE_LIBRARIES = ["lpsolve55_pic dl", "lpsolve55_pic colamd dl", "lpsolve55 dl", "lpsolve55 colamd dl"]


def options(opt: Any) -> None:
    opt.add_option("--hdr-boost", metavar="PREFIX", help="where Boost is installed, for hdr")
    opt.add_option("--hdr-lpsolve", metavar="PREFIX", help="where lp_solve is installed, for hdr")


def folders(prefixes: List[str], *names: str) -> List[str]:
    """Those of the named folders that exist under the prefixes."""
    paths = [os.path.abspath(os.path.join(prefix, name)) for prefix in prefixes for name in names]
    return [path for path in paths if os.path.isdir(path)]


def find_boost(conf: Any) -> None:
    includes = folders([conf.options.hdr_boost], "include", ".") if conf.options.hdr_boost else []
    if not conf.check_cxx(msg="Checking for Boost's headers (hdr)", fragment=BOOST_PROGRAM, includes=includes,
                          uselib_store="HDR_BOOST", mandatory=False):
        conf.fatal("hdr needs Boost's headers, and did not find them. Install them (on Debian and Ubuntu: "
                   "apt install libboost-dev), or pass --hdr-boost=PREFIX.")


def find_lpsolve(conf: Any) -> None:
    given = [conf.options.hdr_lpsolve] if conf.options.hdr_lpsolve else []
    includes = folders(given or ["/usr/local", "/usr"], "include/lpsolve", "include/lp_solve")
    includes += folders(given, "include")
    libpath = folders(given, "lib", "lib64", "lib/lp_solve")
    for libraries in LPSOLVE_LIBRARIES:
        if conf.check_cxx(msg=f"Checking for {libraries} (hdr)", fragment=LPSOLVE_PROGRAM, lib=libraries.split(),
                          includes=includes, libpath=libpath, rpath=libpath, uselib_store="HDR_LPSOLVE",
                          mandatory=False):
            return
    conf.fatal("hdr needs lp_solve 5.5, and found none that links. Install it (on Debian and Ubuntu: "
               "apt install liblpsolve55-dev), or pass --hdr-lpsolve=PREFIX.")


def find_iconv(conf: Any) -> None:
    """Linux has iconv in its C library, and macOS in a library of its own."""
    for libraries in ([], ["iconv"]):
        if conf.check_cxx(msg="Checking for iconv (hdr)", fragment=ICONV_PROGRAM, lib=libraries,
                          uselib_store="HDR_ICONV", mandatory=False):
            return
    conf.fatal("hdr needs iconv, and found none that links.")


def configure(conf: Any) -> None:
    if conf.path.name != "hdr":
        conf.fatal("ns-3 names a module after its folder, so this one must be called hdr. Rename it, and configure "
                   f"again:\n  mv '{conf.path.abspath()}' '{conf.path.parent.abspath()}/hdr'")
    find_boost(conf)
    find_lpsolve(conf)
    find_iconv(conf)


def build(bld: Any) -> None:
    def files(pattern: str) -> List[str]:
        """The patterns are those of cmake/sources.cmake."""
        return [node.path_from(bld.path) for node in bld.path.ant_glob(pattern)]

    suite_sources = files("contrib/hdr/test/*.cc")
    has_aodv = "ns3-aodv" in bld.env.NS3_ENABLED_MODULES
    module = bld.create_ns3_module("hdr", NS3_MODULES + (["internet", "aodv", "wifi"] if has_aodv else []))
    module.source = [file for file in files("contrib/hdr/**/*.cc") if file not in suite_sources]
    module.use += ["HDR_BOOST", "HDR_LPSOLVE", "HDR_ICONV"]
    # Fused multiply-add would make results depend on the processor.
    module.cxxflags = ["-ffp-contract=off"] + (["-DHDR_HAS_AODV"] if has_aodv else [])

    suite = bld.create_ns3_module_test_library("hdr")
    suite.source = suite_sources

    bld(features="ns3header", module="hdr", source=files("contrib/hdr/**/hdr-*.h"))

    if bld.env.ENABLE_EXAMPLES:
        bld.recurse("examples")
