# What the CMakeLists.txt of each folder of tests/ may use.
#
#   BVP4_COMPLEX, BVP4_QUAD, BVP4_INT64, BVP4_HAVE_SLEPC, BVP4_HAVE_MPI   1 or 0: the PETSc of this build
#   BVP4_MPIEXEC      a list that the number of ranks and the program complete: ${BVP4_MPIEXEC} 3 program
#   BVP4_PYTHON       a Python 3 interpreter; tests keep to its standard library
#   bvp4, bvp4_command   the targets of the shared library and of the command; an example's target has the name of its file

find_package(Python3 REQUIRED COMPONENTS Interpreter)
set(BVP4_PYTHON "${Python3_EXECUTABLE}")
set(BVP4_MPIEXEC "${MPIEXEC_EXECUTABLE}" ${MPIEXEC_PREFLAGS} ${MPIEXEC_NUMPROC_FLAG})
set(BVP4_SKIP 200) # above PETSc's error codes, and above a shell's codes for signals

# Open MPI runs as root, with more ranks than cores, and starts four times faster without probing for networks.
# Other MPIs ignore these variables.
set(BVP4_TEST_ENVIRONMENT
  OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1
  OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_ess_singleton_isolated=1 HWLOC_PLUGINS_PATH=/nonexistent
  OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE=1)
if(BVP4_SANITIZE)
  # MPI leaks by design, and PETSc's tracing allocator would hide overruns; the other builds look for leaks.
  list(APPEND BVP4_TEST_ENVIRONMENT ASAN_OPTIONS=detect_leaks=0:exitcode=99 UBSAN_OPTIONS=print_stacktrace=1:exitcode=99 PETSC_OPTIONS=)
else()
  list(APPEND BVP4_TEST_ENVIRONMENT PETSC_OPTIONS=-malloc_dump)
endif()

# bvp4_add_executable(<name> [SOURCES <file>...] [INTERNAL])
#
# Builds the program <name>, by default from <name>.c, in the build folder of the calling directory. It may include from
# src/ and tests/. It links the shared library or, with INTERNAL, the library's objects, private functions included.
function(bvp4_add_executable name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "INTERNAL" "" "SOURCES")
  if(NOT arg_SOURCES)
    set(arg_SOURCES ${name}.c)
  endif()
  add_executable(${name} ${arg_SOURCES})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  target_include_directories(${name} PRIVATE "${PROJECT_SOURCE_DIR}/src" "${PROJECT_SOURCE_DIR}/tests")
  target_compile_definitions(${name} PRIVATE BVP4_SKIP=${BVP4_SKIP})
  target_link_libraries(${name} PRIVATE $<IF:$<BOOL:${arg_INTERNAL}>,bvp4_objects,bvp4> ${BVP4_LAPACK_LIBRARIES})
  if(arg_INTERNAL)
    target_sources(${name} PRIVATE $<TARGET_OBJECTS:bvp4_objects>)
  endif()
endfunction()

# bvp4_add_test(<name> COMMAND <target or program> <argument>... [RANKS <count>...] [LABELS <label>...]
#               [TIMEOUT <seconds>] [WORKING_DIRECTORY <folder>] [ENVIRONMENT <name=value>...])
#
# Adds the test <name> for one rank, which runs without mpiexec, and <name>_np<count> for each larger count in RANKS.
# A test fails on a nonzero exit status, on a leak that -malloc_dump prints, or after TIMEOUT seconds (300; four times
# as long in quad or with the sanitizers). A script that starts programs itself passes the environment on to them, and
# finds the words of BVP4_MPIEXEC, joined by spaces, in the variable of that name.
#
# Exit status BVP4_SKIP (a macro in C) marks a test as skipped. It is not the customary 77, which is PETSC_ERR_PLIB.
function(bvp4_add_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "TIMEOUT;WORKING_DIRECTORY" "COMMAND;RANKS;LABELS;ENVIRONMENT")
  if(NOT arg_RANKS)
    set(arg_RANKS 1)
  endif()
  if(NOT arg_TIMEOUT)
    set(arg_TIMEOUT 300)
  endif()
  if(BVP4_QUAD OR BVP4_SANITIZE)
    math(EXPR arg_TIMEOUT "4 * ${arg_TIMEOUT}")
  endif()
  # The list is edited as text: list() would split an argument that holds a semicolon.
  string(REGEX MATCH "^[^;]*" program "${arg_COMMAND}")
  string(LENGTH "${program}" length)
  string(SUBSTRING "${arg_COMMAND}" ${length} -1 arguments)
  if(program STREQUAL "bvp4")
    set(program bvp4_command)
  endif()
  if(TARGET "${program}")
    set(program "$<TARGET_FILE:${program}>")
  endif()
  list(JOIN BVP4_MPIEXEC " " mpiexec)
  foreach(ranks IN LISTS arg_RANKS)
    if(ranks EQUAL 1)
      set(test ${name})
      set(launcher "")
    elseif(BVP4_HAVE_MPI)
      set(test ${name}_np${ranks})
      set(launcher ${BVP4_MPIEXEC} ${ranks})
    else()
      continue()
    endif()
    add_test(NAME ${test} COMMAND ${launcher} "${program}" ${arguments} WORKING_DIRECTORY "${arg_WORKING_DIRECTORY}")
    # Open MPI processes that start together race to create a shared session folder, so each test has its own.
    set(session "OMPI_MCA_orte_tmpdir_base=${PROJECT_BINARY_DIR}/Testing/mpi/${test}")
    set_tests_properties(${test} PROPERTIES
      ENVIRONMENT "${BVP4_TEST_ENVIRONMENT};${session};BVP4_MPIEXEC=${mpiexec};${arg_ENVIRONMENT}"
      FAIL_REGULAR_EXPRESSION "\\[ *[0-9]+\\] *[0-9]+ bytes"
      LABELS "${arg_LABELS}" PROCESSORS ${ranks} SKIP_RETURN_CODE ${BVP4_SKIP} TIMEOUT ${arg_TIMEOUT})
  endforeach()
endfunction()

# bvp4_add_benchmark(<name> COMMAND <target or program> <argument>...)
#
# Adds the target benchmark_<name>, which runs the command. The target `benchmark` runs all of them, one at a time.
function(bvp4_add_benchmark name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "COMMAND")
  add_custom_target(benchmark_${name} COMMAND ${arg_COMMAND} USES_TERMINAL VERBATIM)
  if(NOT TARGET benchmark)
    add_custom_target(benchmark)
  endif()
  add_dependencies(benchmark benchmark_${name})
endfunction()
