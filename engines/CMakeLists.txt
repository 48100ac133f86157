find_package(Boost REQUIRED CONFIG)
find_package(fmt REQUIRED)
find_package(hwy REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc i18n)
find_package(tsl-robin-map REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cc)
list(FILTER sources EXCLUDE REGEX "/engines/peers/[^/]*$")

# The runtime of emitted scanners is built in, so that the program needs no checkout.
file(GLOB runtime_parts CONFIGURE_DEPENDS scanner/runtime/*.c.in)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${runtime_parts})
set(runtime "")
foreach(part ${runtime_parts})
  file(READ ${part} text)
  string(APPEND runtime "${text}")
endforeach()
configure_file(scanner/runtime/text.cc.in scanner_runtime.cc @ONLY)

add_library(regatta_engines ${sources} ${CMAKE_CURRENT_BINARY_DIR}/scanner_runtime.cc)
add_library(regatta::engines ALIAS regatta_engines)
unite_folders(regatta_engines)
if(REGATTA_PRECOMPILE)
  target_precompile_headers(
    regatta_engines PRIVATE <algorithm> <array> <deque> <functional> <map> <memory> <numeric>
    <optional> <set> <span> <string> <unordered_map> <variant> <vector> <fmt/format.h>)
  # So that ccache's copy stays valid.
  target_compile_options(regatta_engines PRIVATE
                         "$<$<CXX_COMPILER_ID:Clang>:SHELL:-Xclang -fno-pch-timestamp>")
endif()
# Highway includes these files again for each instruction set.
set(vector_loops auto/kernels/simd.cc auto/kernels/word_scan.cc)
set_source_files_properties(
  ${vector_loops} PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON SKIP_PRECOMPILE_HEADERS ON
  COMPILE_DEFINITIONS "${REGATTA_HIGHWAY_TARGETS}")
unoptimised_under_sanitizers(${vector_loops})
# In one unit, these two use up GCC's allowance for inlining, and their loops are the slower for it.
set_property(SOURCE backtrack/backtracker.cc backtrack/nested_backtracker.cc
             PROPERTY SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_features(regatta_engines PUBLIC cxx_std_20)
target_include_directories(regatta_engines PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_link_libraries(regatta_engines PUBLIC $<BUILD_INTERFACE:tsl::robin_map>
                      PRIVATE fmt::fmt hwy::hwy ICU::uc)
# Multiprecision, to count parses.
target_link_libraries(regatta_engines PRIVATE $<BUILD_INTERFACE:Boost::headers>)
