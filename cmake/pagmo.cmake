# Finds pagmo, which `tune` needs. Sets SHOCKSWEEP_HAS_PAGMO, and defines the target shocksweep_pagmo.

set(SHOCKSWEEP_HAS_PAGMO OFF)
if(SHOCKSWEEP_PAGMO)
  find_path(PAGMO_INCLUDE_DIR pagmo/algorithms/de.hpp)
  find_library(PAGMO_LIBRARY pagmo)
  find_library(PAGMO_ARCHIVE libpagmo.a)
  find_library(PAGMO_BOOST_LIBRARY boost_serialization)
  find_library(PAGMO_TBB_LIBRARY tbb)
endif()
if(NOT (SHOCKSWEEP_PAGMO AND PAGMO_INCLUDE_DIR AND PAGMO_LIBRARY AND PAGMO_BOOST_LIBRARY AND PAGMO_TBB_LIBRARY))
  message(STATUS "shocksweep: building without pagmo, and so without `tune`")
  return()
endif()
set(SHOCKSWEEP_HAS_PAGMO ON)

# Loading the shared library takes 20 ms, longer than a small sweep, so programs link the few objects that
# they need. Debian's archive cannot go into a shared library.
set(pagmo ${PAGMO_LIBRARY})
if(PAGMO_ARCHIVE)
  set(pagmo "$<IF:$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>,${PAGMO_ARCHIVE},${PAGMO_LIBRARY}>")
endif()
add_library(shocksweep_pagmo INTERFACE)
target_include_directories(shocksweep_pagmo SYSTEM INTERFACE ${PAGMO_INCLUDE_DIR})
target_link_libraries(shocksweep_pagmo INTERFACE ${pagmo} ${PAGMO_BOOST_LIBRARY} ${PAGMO_TBB_LIBRARY})
