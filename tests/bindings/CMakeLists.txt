bvp4_add_test(bindings_drift COMMAND "${BVP4_PYTHON}" "${PROJECT_SOURCE_DIR}/src/bindings/generate.py" --check)

if(TARGET bvp4::fortran)
  bvp4_add_test(bindings_fortran_example COMMAND fortran_beam RANKS 1 3)
  add_executable(bindings_fortran arguments.F90)
  set_target_properties(bindings_fortran PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
  target_link_libraries(bindings_fortran PRIVATE bvp4::fortran)
  target_compile_options(bindings_fortran PRIVATE $<$<Fortran_COMPILER_ID:GNU>:-Wno-unused-dummy-argument>)
  bvp4_add_test(bindings_fortran COMMAND bindings_fortran)
endif()

# Python cannot load a library that has the sanitizers, and numpy has no quad precision.
if(BVP4_SANITIZE OR BVP4_QUAD)
  return()
endif()

# With Debian's PETSc or conda's, the Python beside it has the petsc4py that fits, and `make test` has installed all that is needed.
set(python "${BVP4_PYTHON}")
set(path "${PROJECT_SOURCE_DIR}/src/bindings/python")
set(provided 1)
if(BVP4_PETSC_PREFIX MATCHES "^/usr/lib/petscdir/")
  set(python /usr/bin/python3)
  string(APPEND path ":${BVP4_PETSC_PREFIX}/lib/python3/dist-packages:${slepc_prefix}/lib/python3/dist-packages")
elseif(EXISTS "${BVP4_PETSC_PREFIX}/conda-meta" AND EXISTS "${BVP4_PETSC_PREFIX}/bin/python3")
  set(python "${BVP4_PETSC_PREFIX}/bin/python3")
else()
  set(provided 0)
  execute_process(COMMAND "${python}" -c "import numpy, pytest" RESULT_VARIABLE lacking OUTPUT_QUIET ERROR_QUIET)
  if(lacking AND EXISTS /usr/bin/python3)
    set(python /usr/bin/python3)
  endif()
endif()
file(GENERATE OUTPUT python.txt CONTENT "${python}") # for the benchmark

function(add_python_test name needs)
  bvp4_add_test(bindings_${name} COMMAND "${python}" "${CMAKE_CURRENT_SOURCE_DIR}/run.py" ${provided} ${needs} ${ARGN}
    WORKING_DIRECTORY "${CMAKE_CURRENT_SOURCE_DIR}"
    ENVIRONMENT "PYTHONPATH=${path}" "BVP4_LIBRARY=$<TARGET_FILE:bvp4>" "PETSC_DIR=${BVP4_PETSC_PREFIX}" "SLEPC_DIR=${slepc_prefix}" PETSC_ARCH=
    MPLBACKEND=agg PYTEST_DISABLE_PLUGIN_AUTOLOAD=1)
endfunction()

add_python_test(python numpy,pytest test_solve.py test_eigs.py test_classes.py test_failures.py -k "not ctrl_c")
# As after any PETSc error, a work vector may be lost, depending on where the interrupt falls.
add_python_test(python_interrupts numpy,pytest test_failures.py -k ctrl_c)
set_property(TEST bindings_python_interrupts APPEND PROPERTY ENVIRONMENT PETSC_OPTIONS=)
add_python_test(python_manual numpy,pytest,matplotlib test_manual.py)
if(BVP4_HAVE_SLEPC)
  add_python_test(petsc4py numpy,pytest,petsc4py,slepc4py test_petsc4py.py RANKS 1 3)
endif()
