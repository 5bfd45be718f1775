#include "panel/lanes.h"

#if BVP4_HAVE_AVX
  #define W      BVP4_AVX512_WIDTH
  #define KERNEL BVP4LocalKernel_AVX512
  #include "local/kernel.h"
#endif
