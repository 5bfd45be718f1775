foreach(name settings reuse outcomes misuse recovery restart views)
  bvp4_add_executable(object_${name} SOURCES ${name}.c fixture.c)
endforeach()

bvp4_add_test(object_settings COMMAND object_settings RANKS 1 2)
bvp4_add_test(object_reuse COMMAND object_reuse RANKS 1 2 3 5)
bvp4_add_test(object_reuse_logged COMMAND object_reuse -logging RANKS 1 2)
bvp4_add_test(object_outcomes COMMAND object_outcomes RANKS 1 3)
bvp4_add_test(object_misuse COMMAND object_misuse RANKS 1 3)
bvp4_add_test(object_views COMMAND object_views RANKS 1 3)
bvp4_add_test(object_recovery COMMAND object_recovery RANKS 1 3 TIMEOUT 200)
bvp4_add_test(object_restart COMMAND object_restart)

bvp4_add_test(object_viewers COMMAND ${BVP4_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/test_viewers.py
  ENVIRONMENT BVP4_PROGRAM=$<TARGET_FILE:embed_beam> BVP4_HAVE_MPI=${BVP4_HAVE_MPI})

foreach(name memory shared_ksp)
  bvp4_add_executable(object_${name} SOURCES ${name}.c fixture.c INTERNAL)
  bvp4_add_test(object_${name} COMMAND object_${name} RANKS 1 3)
endforeach()

bvp4_add_executable(object_environment SOURCES environment.c fixture.c)
bvp4_add_test(object_traps COMMAND object_environment RANKS 1 3)
bvp4_add_test(object_environment COMMAND ${BVP4_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/test_environment.py
  ENVIRONMENT BVP4_PROGRAM=$<TARGET_FILE:object_environment> BVP4_COMMAND=$<TARGET_FILE:bvp4_command> BVP4_HAVE_MPI=${BVP4_HAVE_MPI}
    BVP4_HAVE_SLEPC=$<BOOL:${BVP4_HAVE_SLEPC}>)

find_package(Threads)
if(CMAKE_USE_PTHREADS_INIT)
  bvp4_add_executable(object_threads SOURCES threads.c)
  target_link_libraries(object_threads PRIVATE Threads::Threads)
  bvp4_add_test(object_threads COMMAND object_threads)
endif()
