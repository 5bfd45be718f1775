foreach(name nodal operator own_type)
  bvp4_add_executable(embedding_${name} SOURCES ${name}.c ../object/fixture.c)
  bvp4_add_test(embedding_${name} COMMAND embedding_${name} RANKS 1 3)
endforeach()

set(environment BVP4_HAVE_MPI=${BVP4_HAVE_MPI} PYTHONPATH=${PROJECT_SOURCE_DIR}/tests/object)
bvp4_add_test(embedding_examples COMMAND ${BVP4_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/test_examples.py
  ENVIRONMENT BVP4_BIN=$<TARGET_FILE_DIR:embed_beam> ${environment})

add_executable(plain_petsc plain_petsc.c)
set_target_properties(plain_petsc PROPERTIES RUNTIME_OUTPUT_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}")
target_include_directories(plain_petsc SYSTEM PRIVATE ${BVP4_PETSC_INCLUDE_DIRS})
target_link_libraries(plain_petsc PRIVATE ${BVP4_PETSC_LIBRARIES})
bvp4_add_test(embedding_plugin COMMAND ${BVP4_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/test_plugin.py
  ENVIRONMENT BVP4_PROGRAM=$<TARGET_FILE:plain_petsc> BVP4_LIBRARY=$<TARGET_FILE:bvp4> ${environment})

# PETSc does not free a product whose computation has raised an error.
bvp4_add_test(embedding_failed_product COMMAND embedding_operator -spoil -malloc_dump 0)

bvp4_add_executable(embedding_transposes SOURCES transposes.c ../solver/typed.c ../object/fixture.c)
bvp4_add_test(embedding_transposes COMMAND embedding_transposes RANKS 1 3)
