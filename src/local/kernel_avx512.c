#include "panel/lanes.h"

#if BVP4_HAVE_AVX
  #define W      8
  #define KERNEL BVP4LocalKernel_AVX512
  #include "local/kernel.h"
#endif
