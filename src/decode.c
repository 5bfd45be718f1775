/* Reads a text file in any common encoding. The command compiles this file too, so it uses nothing else of the library. */
#include "decode.h"
#include <errno.h>
#include <stdint.h>
#include <sys/stat.h>

typedef enum {
  ENCODING_UTF8,
  ENCODING_LEGACY,
  ENCODING_UTF16,
  ENCODING_UTF32
} Encoding;

typedef struct {
  const unsigned char *next, *end;
  Encoding             encoding;
  PetscBool            big_endian;
} Reader;

enum {
  REPLACEMENT = 0xFFFD,
  BYTE_ORDER_MARK = 0xFEFF,
  INVALID = 0x110000
};

static uint32_t NextUnit(Reader *r, int bytes)
{
  uint32_t unit = 0;

  if (r->end - r->next < bytes) {
    r->next = r->end;
    return REPLACEMENT;
  }
  for (int k = 0; k < bytes; k++) unit = unit << 8 | r->next[r->big_endian ? k : bytes - 1 - k];
  r->next += bytes;
  return unit;
}

static uint32_t NextUTF8(Reader *r)
{
  const uint32_t lead = *r->next++, least[] = {0, 0x80, 0x800, 0x10000};
  const int      more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : 1;
  uint32_t       code = lead & (0x3FU >> more);

  if (lead < 0x80) return lead;
  if (lead < 0xC2 || lead > 0xF4) return INVALID;
  for (int k = 0; k < more; k++) {
    if (r->next == r->end || (*r->next & 0xC0) != 0x80) return INVALID;
    code = code << 6 | (*r->next++ & 0x3F);
  }
  return code < least[more] ? INVALID : code;
}

/* Nothing in a file tells one code page from another. Digits and operators are the same in all; the rest is read as
   Windows-1252, whose quotes and dashes the other Windows pages share. */
static uint32_t NextLegacy(Reader *r)
{
  static const uint16_t from_0x80[32] = {0x20AC, 0xFFFD, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
                                         0x2039, 0x0152, 0xFFFD, 0x017D, 0xFFFD, 0xFFFD, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
                                         0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0xFFFD, 0x017E, 0x0178};
  const uint32_t        byte = *r->next++;

  return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

static uint32_t NextUTF16(Reader *r)
{
  const uint32_t high = NextUnit(r, 2);
  Reader         ahead = *r;
  const uint32_t low = NextUnit(&ahead, 2);

  if ((high & 0xFC00) != 0xD800 || (low & 0xFC00) != 0xDC00) return high;
  *r = ahead;
  return 0x10000 + ((high & 0x3FF) << 10 | (low & 0x3FF));
}

static uint32_t Next(Reader *r)
{
  if (r->encoding == ENCODING_UTF8) return NextUTF8(r);
  if (r->encoding == ENCODING_LEGACY) return NextLegacy(r);
  return r->encoding == ENCODING_UTF16 ? NextUTF16(r) : NextUnit(r, 4);
}

/* By the byte-order mark; else UTF-16 if every other byte is mostly zero, UTF-8 if it is valid, and a code page if not. */
static Reader Detect(const unsigned char bytes[], size_t size)
{
  Reader r = {bytes, bytes + size, ENCODING_UTF8, PETSC_FALSE};
  size_t zeros[2] = {0, 0};

  for (size_t k = 0; k < size; k++) zeros[k % 2] += !bytes[k];
  if (size >= 3 && !memcmp(bytes, "\xEF\xBB\xBF", 3)) return r;
  if (size >= 4 && (!memcmp(bytes, "\xFF\xFE\0\0", 4) || !memcmp(bytes, "\0\0\xFE\xFF", 4))) {
    r.encoding = ENCODING_UTF32;
    r.big_endian = (PetscBool)!bytes[0];
  } else if (size >= 2 && (!memcmp(bytes, "\xFF\xFE", 2) || !memcmp(bytes, "\xFE\xFF", 2))) {
    r.encoding = ENCODING_UTF16;
    r.big_endian = (PetscBool)(bytes[0] == 0xFE);
  } else if (PetscMax(zeros[0], zeros[1]) > size / 8 && PetscMin(zeros[0], zeros[1]) <= size / 16) {
    r.encoding = ENCODING_UTF16;
    r.big_endian = (PetscBool)(zeros[0] > zeros[1]);
  } else {
    for (Reader trial = r; trial.next < trial.end && r.encoding == ENCODING_UTF8;)
      if (NextUTF8(&trial) >= INVALID) r.encoding = ENCODING_LEGACY;
  }
  return r;
}

static char *Put(char *out, uint32_t code)
{
  const uint32_t lead[] = {0, 0xC0, 0xE0, 0xF0};
  int            more;

  if (code >= INVALID || (code >= 0xD800 && code < 0xE000)) code = REPLACEMENT;
  more = (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
  *out++ = (char)(lead[more] | code >> (6 * more));
  while (more--) *out++ = (char)(0x80 | (code >> (6 * more) & 0x3F));
  return out;
}

PetscErrorCode BVP4DecodeText_Private(size_t size, const unsigned char bytes[], char *text[])
{
  Reader    r = Detect(bytes, size);
  char     *out;
  uint32_t  previous = 0;
  PetscBool padding = PETSC_FALSE;

  PetscFunctionBegin;
  PetscCall(PetscMalloc1(3 * size + 1, text)); /* a byte of a code page can take three */
  for (out = *text; r.next < r.end;) {
    const uint32_t code = Next(&r);

    if (code == 0 || code == 0x1A) padding = PETSC_TRUE; /* zeros, or the end mark of DOS, may close a file */
    else if (code == '\r' || code == '\f' || code == 0x85 || code == 0x2028) *out++ = '\n';
    else if (code == '\n') out = previous == '\r' ? out : Put(out, code);
    else if (padding || code < '\t') {
      PetscCall(PetscFree(*text));
      PetscFunctionReturn(PETSC_SUCCESS);
    } else if (code != BYTE_ORDER_MARK) out = Put(out, code);
    previous = code;
  }
  *out = 0;
  PetscFunctionReturn(PETSC_SUCCESS);
}

/* Reads up to max_bytes + 1 bytes, also from a pipe. *failure is errno, or 0. */
static PetscErrorCode ReadBytes(const char path[], size_t max_bytes, unsigned char *bytes[], size_t *size, int *failure)
{
  FILE  *file = fopen(path, "rb");
  size_t room = 0;

  PetscFunctionBegin;
  *failure = file ? 0 : errno;
  if (!file) PetscFunctionReturn(PETSC_SUCCESS);
  if (!fseek(file, 0, SEEK_END)) {
    const long length = ftell(file);

    rewind(file);
    if (length > 0 && (size_t)length > max_bytes && fgetc(file) != EOF) *size = max_bytes + 1;
  }
  while (*size == room && *size <= max_bytes && !ferror(file)) {
    unsigned char *larger;

    room = PetscMin(4 * room + 4096, max_bytes + 1);
    PetscCall(PetscMalloc1(room, &larger));
    if (*bytes) memcpy(larger, *bytes, *size);
    PetscCall(PetscFree(*bytes));
    *bytes = larger;
    *size += fread(larger + *size, 1, room - *size, file);
  }
  if (ferror(file)) *failure = errno ? errno : EIO;
  (void)fclose(file);
  PetscFunctionReturn(PETSC_SUCCESS);
}

PetscErrorCode BVP4ReadTextFile_Private(MPI_Comm comm, const char path[], size_t max_bytes, char *text[])
{
  enum {
    FAILURE,
    TOO_LONG,
    LENGTH /* of the text with its final zero; 0 if the file is not text */
  };
  int         news[3] = {0, 0, 0};
  PetscMPIInt rank;

  PetscFunctionBegin;
  *text = NULL;
  max_bytes = PetscMin(max_bytes, (size_t)INT_MAX / 4);
  PetscCallMPI(MPI_Comm_rank(comm, &rank));
  if (rank == 0) {
    unsigned char *bytes = NULL;
    size_t         size = 0;

    PetscCall(ReadBytes(path, max_bytes, &bytes, &size, &news[FAILURE]));
    news[TOO_LONG] = size > max_bytes;
    if (bytes && !news[FAILURE] && !news[TOO_LONG]) PetscCall(BVP4DecodeText_Private(size, bytes, text));
    PetscCall(PetscFree(bytes));
    if (*text) news[LENGTH] = (int)strlen(*text) + 1;
  }
  PetscCallMPI(MPI_Bcast(news, 3, MPI_INT, 0, comm));
  PetscCheck(!news[FAILURE], comm, PETSC_ERR_USER_INPUT, "Cannot read %s: %s", path, strerror(news[FAILURE]));
  PetscCheck(!news[TOO_LONG], comm, PETSC_ERR_USER_INPUT, "%s is longer than the limit of %zu bytes", path, max_bytes);
  PetscCheck(news[LENGTH], comm, PETSC_ERR_USER_INPUT, "%s is not a text file; from a spreadsheet, save it as CSV", path);
  if (rank != 0) PetscCall(PetscMalloc1(news[LENGTH], text));
  PetscCallMPI(MPI_Bcast(*text, news[LENGTH], MPI_CHAR, 0, comm));
  PetscFunctionReturn(PETSC_SUCCESS);
}

int BVP4FileNameLength_Private(const char folder[], const char text[], int length)
{
  char        path[2 * PETSC_MAX_PATH_LEN];
  struct stat status;

  for (int end = PetscMin(length, PETSC_MAX_PATH_LEN - 1); end > 0; end--) {
    if (end < length && !strchr(":,;", text[end])) continue;
    while (end && strchr(" \"'", text[end - 1])) end--;
    (void)snprintf(path, sizeof(path), "%s%.*s", folder, end, text);
    if (end && !stat(path, &status) && !S_ISDIR(status.st_mode)) return end;
  }
  return 0;
}
