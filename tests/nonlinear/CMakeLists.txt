include(../command/script.cmake)

bvp4_add_executable(nonlinear_random SOURCES random.c ../property/random.c)
bvp4_add_test(nonlinear_random COMMAND nonlinear_random -count $<IF:${BVP4_QUAD},12,300>)
bvp4_add_test(nonlinear_random_few COMMAND nonlinear_random -first 1000 -count $<IF:${BVP4_QUAD},4,30> RANKS 3)

bvp4_add_executable(nonlinear_interface SOURCES interface.c ../object/fixture.c)
bvp4_add_test(nonlinear_interface COMMAND nonlinear_interface RANKS 1 3)

bvp4_add_script(nonlinear_command test_command.py ENVIRONMENT BVP4_EXAMPLE=$<TARGET_FILE:pull_in>)
