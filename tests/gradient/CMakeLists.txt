foreach(name closed_forms random)
  bvp4_add_executable(gradient_${name} SOURCES ${name}.c stated.c ../object/fixture.c ../property/random.c)
  bvp4_add_test(gradient_${name} COMMAND gradient_${name} RANKS 1 3)
endforeach()

include(../command/script.cmake)
bvp4_add_script(gradient_command test_command.py RANKS 1 3)
