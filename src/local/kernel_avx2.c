#include "panel/lanes.h"

#if BVP4_HAVE_AVX
  #define W      4
  #define KERNEL BVP4LocalKernel_AVX2
  #include "local/kernel.h"
#endif
