/* A function as bytes. docs/functions.md gives the format. */
#include "function/function.h"
#include "panel/environment.h"

#define MAGIC   "BVP4FUNC"
#define DAMAGED "The stored function is damaged: "

enum {
  FORMAT = 1,
  WORD = 8 /* bytes of the magic, of each integer and of the checksum */
};

/* One description of the format serves to count, to write and to read. */
typedef struct {
  const unsigned char *in;  /* when reading */
  unsigned char       *out; /* when writing */
  size_t               at, size;
  PetscBool            imaginary; /* scalars have two parts */
} Stream;

/* FNV-1a, which no change of a single byte leaves the same. */
static uint64_t Checksum(size_t size, const unsigned char bytes[])
{
  uint64_t hash = UINT64_C(0xcbf29ce484222325);

  for (size_t k = 0; k < size; k++) hash = (hash ^ bytes[k]) * UINT64_C(0x100000001b3);
  return hash;
}

/* Numbers are big-endian, as in PETSc's own files. */
static PetscErrorCode Number(Stream *stream, size_t size, void *number)
{
  unsigned char *bytes = number;

  PetscFunctionBegin;
  PetscCheck(!stream->in || size <= stream->size - stream->at, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
             DAMAGED "its parts do not fit in its size");
  for (size_t k = 0; k < size; k++) {
    unsigned char *byte = &bytes[PetscBinaryBigEndian() ? k : size - 1 - k];

    if (stream->in) *byte = stream->in[stream->at + k];
    if (stream->out) stream->out[stream->at + k] = *byte;
  }
  stream->at += size;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Integer(Stream *stream, const char what[], PetscInt least, PetscInt most, PetscInt *value)
{
  PetscInt64 word = *value;

  PetscFunctionBegin;
  PetscCall(Number(stream, WORD, &word));
  PetscCheck(word >= least && word <= most, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED, DAMAGED "%s cannot be %" PetscInt64_FMT, what,
             word);
  if (stream->in) *value = (PetscInt)word;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Flag(Stream *stream, PetscBool *flag)
{
  PetscInt value = *flag;

  PetscFunctionBegin;
  PetscCall(Integer(stream, "a flag", 0, 1, &value));
  if (stream->in) *flag = (PetscBool)value;
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Reals(Stream *stream, size_t count, PetscReal values[])
{
  PetscFunctionBegin;
  for (size_t k = 0; k < count; k++) PetscCall(Number(stream, sizeof(PetscReal), &values[k]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Scalars(Stream *stream, size_t count, PetscScalar values[])
{
  PetscFunctionBegin;
  for (size_t k = 0; k < count; k++) {
    if (stream->in) values[k] = 0;
    PetscCall(Reals(stream, stream->imaginary ? 2 : 1, (PetscReal *)&values[k]));
  }
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode Curve(Stream *stream, BVP4Curve *curve)
{
  size_t most = PETSC_MPI_INT_MAX / (2 + BVP4_MIN_NODES);

  PetscFunctionBegin;
  PetscCall(Integer(stream, "the number of terms", BVP4_MIN_NODES, BVP4_MAX_NODES, &curve->terms));
  if (stream->in) most = PetscMin(most, stream->size / sizeof(PetscReal) / curve->terms);
  PetscCall(Integer(stream, "the number of pieces", 1, (PetscInt)most, &curve->pieces));
  if (stream->in) PetscCall(BVP4CurveCreate_Private(curve->pieces, curve->terms, curve));
  PetscCall(Reals(stream, (size_t)curve->pieces + 1, curve->x));
  PetscCall(Scalars(stream, (size_t)curve->pieces * (2 + curve->terms), curve->data));
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* All between the preamble and the checksum. */
static PetscErrorCode Body(Stream *stream, BVP4Function f)
{
  PetscInt real = sizeof(PetscReal);

  PetscFunctionBegin;
  stream->imaginary = PetscDefined(USE_COMPLEX) ? PETSC_TRUE : PETSC_FALSE;
  PetscCall(Integer(stream, "the size of a real", 8, 16, &real));
  PetscCheck(real == sizeof(PetscReal), PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
             "The stored function is of another precision: its reals have %d bytes, and this build's have %d", (int)real,
             (int)sizeof(PetscReal));
  PetscCall(Flag(stream, &stream->imaginary));
  PetscCheck(PetscDefined(USE_COMPLEX) || !stream->imaginary, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
             "The stored function is complex, and this build is real");
  PetscCall(Flag(stream, &f->beam));
  PetscCall(Flag(stream, &f->mode));
  PetscCall(Reals(stream, 1, &f->estimate));
  PetscCall(Reals(stream, 2, f->eigenvalue));
  for (PetscInt end = 0; end < 2; end++) {
    PetscCall(Flag(stream, &f->beyond[end].infinite));
    PetscCall(Integer(stream, "the degree of a limit", 0, f->beyond[end].infinite ? 3 : 0, &f->beyond[end].degree));
    PetscCall(Reals(stream, 1, &f->beyond[end].settled));
  }
  for (PetscInt q = 0; q < BVP4FunctionQuantities_Private(f); q++) PetscCall(Curve(stream, &f->curves[q]));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionGetPackedSize(BVP4Function f, size_t *size)
{
  Stream stream = {.at = BVP4_PREAMBLE};

  PetscFunctionBegin;
  PetscValidHeaderSpecific(f, BVP4FUNCTION_CLASSID, 1);
  PetscAssertPointer(size, 2);
  PetscCall(Body(&stream, f));
  *size = stream.at + WORD;
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionPack(BVP4Function f, size_t size, void *bytes)
{
  Stream   stream = {.out = bytes, .at = WORD};
  uint64_t word = FORMAT;

  PetscFunctionBegin;
  PetscCall(BVP4FunctionGetPackedSize(f, &stream.size));
  PetscCheck(bytes && size >= stream.size, PETSC_COMM_SELF, PETSC_ERR_ARG_SIZ, "The function needs room for %zu bytes", stream.size);
  PetscCall(PetscMemcpy(bytes, MAGIC, WORD));
  PetscCall(Number(&stream, WORD, &word));
  word = stream.size;
  PetscCall(Number(&stream, WORD, &word));
  PetscCall(Body(&stream, f));
  word = Checksum(stream.at, bytes);
  PetscCall(Number(&stream, WORD, &word));
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ReadPreamble_Private(size_t size, const unsigned char bytes[], uint64_t *whole)
{
  Stream   stream = {.in = bytes, .at = WORD, .size = size};
  uint64_t format = 0;

  PetscFunctionBegin;
  PetscCheck(size >= WORD && !memcmp(bytes, MAGIC, WORD), PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
             "What comes next is not a stored function");
  PetscCheck(size >= BVP4_PREAMBLE, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED, DAMAGED "it is cut short");
  PetscCall(Number(&stream, WORD, &format));
  PetscCheck(format == FORMAT, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED,
             "The stored function has format %llu, and this version reads format %d: it is newer, or damaged", (unsigned long long)format,
             FORMAT);
  PetscCall(Number(&stream, WORD, whole));
  PetscCheck(*whole >= BVP4_PREAMBLE + WORD, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED, DAMAGED "its size cannot be %d", (int)*whole);
  PetscFunctionReturn(PETSC_SUCCESS);
}

static PetscErrorCode CheckPlaces(BVP4Function f)
{
  const PetscReal a = BVP4FunctionEnd_Private(f, 0), b = BVP4FunctionEnd_Private(f, 1);

  PetscFunctionBegin;
  for (PetscInt q = 0; q < BVP4FunctionQuantities_Private(f); q++) {
    const BVP4Curve *curve = &f->curves[q];
    PetscBool        sound = (PetscBool)(curve->x[0] == a && curve->x[curve->pieces] == b && b - a <= PETSC_MAX_REAL);

    for (PetscInt i = 0; sound && i < curve->pieces; i++) sound = (PetscBool)(curve->x[i] < curve->x[i + 1]);
    PetscCheck(sound, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED, DAMAGED "the pieces of %s do not make up its interval",
               BVP4Quantities[q]);
  }
  for (PetscInt end = 0; end < 2; end++)
    PetscCheck(!f->beyond[end].infinite || (f->beyond[end].settled > a && f->beyond[end].settled < b), PETSC_COMM_SELF,
               PETSC_ERR_FILE_UNEXPECTED, DAMAGED "it reaches its limit outside its interval");
  PetscCheck(f->estimate >= 0, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED, DAMAGED "its error estimate cannot be %g", (double)f->estimate);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4FunctionRead_Private(size_t size, const unsigned char bytes[], BVP4Function f)
{
  Stream   stream = {.in = bytes, .at = size - WORD, .size = size};
  uint64_t whole = 0, checksum = 0;

  PetscFunctionBegin;
  PetscCall(BVP4ReadPreamble_Private(size, bytes, &whole));
  PetscCheck(whole == size, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED, DAMAGED "it %s, with %zu bytes in place of %llu",
             size < whole ? "is cut short" : "is too long", size, (unsigned long long)whole);
  PetscCall(Number(&stream, WORD, &checksum));
  PetscCheck(checksum == Checksum(size - WORD, bytes), PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED, DAMAGED "its checksum does not match");
  stream = (Stream){.in = bytes, .at = BVP4_PREAMBLE, .size = size - WORD};
  PetscCall(Body(&stream, f));
  PetscCheck(stream.at == stream.size, PETSC_COMM_SELF, PETSC_ERR_FILE_UNEXPECTED, DAMAGED "its parts do not fill its size");
  BVP4CallUntrapped_Private(CheckPlaces(f));
  PetscFunctionReturn(PETSC_SUCCESS);
}
