# The test suite replays the seeds. `run` builds the same targets with libFuzzer.
foreach(target parser table)
  file(GLOB seeds CONFIGURE_DEPENDS ${target}/*)
  bvp4_add_executable(replay_${target} SOURCES fuzz_${target}.c harness.c replay.c INTERNAL)
  bvp4_add_test(fuzz_${target}_seeds COMMAND replay_${target} ${seeds} ENVIRONMENT PETSC_OPTIONS=)
endforeach()
