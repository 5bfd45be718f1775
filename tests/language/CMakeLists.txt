set(subjects bounds expressions random switches spikes sums overflow rows conditions refusals limits)
foreach(subject ${subjects} tables sheets locale)
  bvp4_add_executable(language_${subject} SOURCES ${subject}.c common.c INTERNAL)
endforeach()
foreach(subject ${subjects})
  bvp4_add_test(language_${subject} COMMAND language_${subject})
endforeach()
bvp4_add_test(language_tables COMMAND language_tables RANKS 1 3)
bvp4_add_test(language_sheets COMMAND language_sheets RANKS 1 3)

bvp4_add_executable(language_given SOURCES given.c ../object/fixture.c)
bvp4_add_test(language_given COMMAND language_given RANKS 1 3)

include(../command/script.cmake)
bvp4_add_script(language_solutions test_conditions.py RANKS 1 3)
bvp4_add_script(language_typed test_typed.py)

bvp4_add_executable(language_numbers SOURCES numbers.c ../property/random.c INTERNAL)
bvp4_add_test(language_numbers COMMAND language_numbers)

bvp4_add_executable(language_parameters SOURCES parameters.c ../object/fixture.c)
if(BVP4_HAVE_SLEPC)
  target_compile_definitions(language_parameters PRIVATE WITH_EIGEN)
endif()
bvp4_add_test(language_parameters COMMAND language_parameters RANKS 1 3)

bvp4_add_executable(language_scripts SOURCES scripts.c ../object/fixture.c)
bvp4_add_test(language_scripts COMMAND language_scripts RANKS 1 3)

bvp4_add_executable(language_sweeps SOURCES sweeps.c ../object/fixture.c ../property/random.c)
bvp4_add_test(language_sweeps COMMAND language_sweeps -steps $<IF:${BVP4_QUAD},6,60> RANKS 1 3)

# The test is skipped where the locale cannot be made.
execute_process(COMMAND localedef -i de_DE -f ISO-8859-1 "${CMAKE_CURRENT_BINARY_DIR}/comma" OUTPUT_QUIET ERROR_QUIET)
bvp4_add_test(language_locale COMMAND language_locale ENVIRONMENT "LOCPATH=${CMAKE_CURRENT_BINARY_DIR}")
