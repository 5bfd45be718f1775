set(subjects expressions random switches spikes sums overflow rows refusals limits)
foreach(subject ${subjects} tables locale)
  bvp4_add_executable(language_${subject} SOURCES ${subject}.c common.c INTERNAL)
endforeach()
foreach(subject ${subjects})
  bvp4_add_test(language_${subject} COMMAND language_${subject})
endforeach()
bvp4_add_test(language_tables COMMAND language_tables RANKS 1 3)

# The test is skipped where the locale cannot be made.
execute_process(COMMAND localedef -i de_DE -f ISO-8859-1 "${CMAKE_CURRENT_BINARY_DIR}/comma" OUTPUT_QUIET ERROR_QUIET)
bvp4_add_test(language_locale COMMAND language_locale ENVIRONMENT "LOCPATH=${CMAKE_CURRENT_BINARY_DIR}")
