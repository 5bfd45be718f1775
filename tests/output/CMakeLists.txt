foreach(name extremes reactions viewers)
  bvp4_add_executable(test_${name} INTERNAL)
  bvp4_add_test(output_${name} COMMAND test_${name} RANKS 1 3)
endforeach()
