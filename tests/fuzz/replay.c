/* Runs a fuzz target on the files named, and on every start of each, with any compiler. */
#include "harness.h"

enum {
  MAX_BYTES = 4096
};

int main(int argc, char **argv)
{
  Require(argc > 1 && !LLVMFuzzerInitialize(&argc, &argv));
  for (int k = 1; k < argc; k++) {
    uint8_t data[MAX_BYTES];
    FILE   *file = fopen(argv[k], "rb");
    size_t  size;

    Require(file);
    size = fread(data, 1, sizeof(data), file);
    Require(!fclose(file));
    for (size_t length = 0; length <= size; length++) Require(!LLVMFuzzerTestOneInput(data, length));
  }
  Require(!PetscPopErrorHandler());
  return (int)PetscFinalize();
}
