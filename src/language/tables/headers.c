/* A header is a line of text shortly above a table, with a cell for each column. It may be a comment. */
#include "language/tables/headers.h"

enum {
  MAX_ABOVE = 6 /* lines of text that are looked at: names, units and a few remarks */
};

static PetscBool IsOpening(char c)
{
  return (PetscBool)(c == '(' || c == '[' || c == '{');
}

static PetscBool IsClosing(char c)
{
  return (PetscBool)(c == ')' || c == ']' || c == '}');
}

static int Lower(char c)
{
  return c >= 'A' && c <= 'Z' ? c - 'A' + 'a' : c;
}

Span BVP4HeaderName_Private(Span cell)
{
  int depth = 0;

  if (!Length(cell) || !IsClosing(cell.to[-1])) return cell;
  for (int k = Length(cell) - 1; k >= 0; k--) {
    depth += (int)IsClosing(cell.from[k]) - (int)IsOpening(cell.from[k]);
    if (!depth) return BVP4CellsTrim_Private((Span){cell.from, cell.from + k});
  }
  return cell;
}

static void SkipJoints(Span *span)
{
  while (span->from < span->to && strchr(" \r_-.", *span->from)) span->from++;
}

PetscBool BVP4HeaderMatches_Private(Span cell, Span word, Match match)
{
  if (match != MATCH_WHOLE) cell = BVP4HeaderName_Private(cell);
  if (match != MATCH_LOOSE) return (PetscBool)(Length(cell) == Length(word) && !memcmp(cell.from, word.from, (size_t)Length(word)));
  for (;; cell.from++, word.from++) {
    SkipJoints(&cell);
    SkipJoints(&word);
    if (!Length(cell) || !Length(word)) return (PetscBool)(Length(cell) == Length(word));
    if (Lower(*cell.from) != Lower(*word.from)) return PETSC_FALSE;
  }
}

/* Between blanks, a unit in brackets belongs to the word before it. */
static void JoinWords(PetscBool wide, Row *row)
{
  int count = 0, depth = 0;

  for (int k = 0; k < row->count; k++) {
    const Span      word = row->cell[k];
    Span           *last = &row->cell[PetscMax(count - 1, 0)];
    const PetscBool near = (PetscBool)(wide && word.from == last->to + 1 && *last->to == ' ');

    if (count && (depth > 0 || IsOpening(*word.from) || near)) last->to = word.to;
    else row->cell[count++] = word;
    for (const char *p = word.from; p < word.to; p++) depth += (int)IsOpening(*p) - (int)IsClosing(*p);
  }
  row->count = count;
}

void BVP4HeaderRow_Private(const Header *header, Row *row)
{
  BVP4CellsSplit_Private(header->line, header->delimiter, row);
  if (header->delimiter == ' ') JoinWords(header->wide, row);
  for (int k = 0; k < row->count && header->shift != NONE; k++) row->column[k] = k + header->shift;
}

/* Whether each word of the cell is a unit of the kind that beams are measured in. */
static PetscBool IsUnit(Span cell)
{
  static const char units[] =
    " m mm cm km in ft g kg t lb lbf lbm kip kips slug N kN MN GN Nm Nmm kNm MNm GNm kgm Pa kPa MPa GPa psi ksi psf "
    "pcf s Hz deg rad ";
  char word[8];

  cell = BVP4HeaderName_Private(cell);
  for (const char *p = cell.from; p < cell.to; p++) {
    int length = 0;

    while (p + length < cell.to && IsLetter(p[length])) length++;
    if (!length) continue;
    if (length + 3 > (int)sizeof(word)) return PETSC_FALSE;
    (void)snprintf(word, sizeof(word), " %.*s ", length, p);
    if (!strstr(units, word)) return PETSC_FALSE;
    p += length - 1;
  }
  return PETSC_TRUE;
}

/* Names such as m and t look like units too, but then that of x does not. */
static PetscBool AreUnits(const Table *t, const Row *row)
{
  int units = 0;

  for (int k = 0; k < row->count; k++) units += IsUnit(row->cell[k]);
  return (PetscBool)(IsUnit(CellAt(row, t->first)) && 2 * units > row->count);
}

/* In a packed table only the number of cells shows where they belong. Labels and notes may have several words, or no header. */
static PetscBool FitsPacked(const Table *t, Header *header, Row *row)
{
  int spare;

  BVP4HeaderRow_Private(header, row);
  spare = row->count - t->run;
  if (t->labels && t->notes) header->shift = spare == t->labels + t->notes || spare == t->labels ? 0 : NONE;
  else if (t->labels) header->shift = spare <= t->labels ? t->labels - spare : NONE;
  else header->shift = spare <= t->notes ? 0 : NONE;
  if (spare < 0 || header->shift == NONE) return PETSC_FALSE;
  BVP4HeaderRow_Private(header, row);
  return PETSC_TRUE;
}

static PetscBool Fits(const Table *t, Span line, Header *header, Row *row)
{
  *header = (Header){line, t->delimiter, PETSC_FALSE, NONE};
  if (!t->packed) {
    BVP4HeaderRow_Private(header, row);
    if (t->delimiter == '\t' && row->delimiters != t->delimiters) return PETSC_FALSE;
    return (PetscBool)(row->count >= 2 && row->delimiters >= t->last);
  }
  if (FitsPacked(t, header, row)) return PETSC_TRUE;
  for (int wide = 0; wide < 2; wide++) {
    *header = (Header){line, ' ', (PetscBool)wide, NONE};
    if (FitsPacked(t, header, row)) return PETSC_TRUE;
  }
  return PETSC_FALSE;
}

static Span PreviousLine(Span line, const char *ceiling)
{
  Span previous = {line.from - 1, line.from - 1};

  while (previous.from > ceiling && previous.from[-1] != '\n') previous.from--;
  return previous;
}

/* Whether a number stands where the table has its first. */
static PetscBool StartsAsRow(const Table *t, Span line)
{
  Row row;

  BVP4CellsSplit_Private(line, t->delimiter, &row);
  if (!t->packed) return IsNumber(CellAt(&row, t->first));
  return (PetscBool)(row.count > t->labels && IsNumber(row.cell[t->labels]));
}

/* Such a line may be a row whose x is damaged, or a header of years. */
static PetscBool IsMostlyNumbers(const Row *row)
{
  int numbers = 0;

  for (int k = 0; k < row->count; k++) numbers += IsNumber(row->cell[k]);
  return (PetscBool)(2 * numbers >= row->count);
}

void BVP4HeadersFind_Private(Table *t, const char *ceiling)
{
  Header header, doubtful = {0};
  Row    row;
  int    texts = 0;

  t->nheaders = 0;
  t->above = (Span){NULL, NULL};
  for (Span line = t->lines; line.from > ceiling && texts < MAX_ABOVE && t->nheaders < MAX_HEADERS;) {
    Span bare = line = PreviousLine(line, ceiling);

    bare.from += strspn(bare.from, " ");
    bare.from += strspn(bare.from, "#%!/");
    if (IsRule(bare)) continue;
    if (StartsAsRow(t, bare)) {
      if (texts) break;
      if (!t->above.from) t->above = line;
      continue;
    }
    texts++;
    if (!Fits(t, bare, &header, &row)) continue;
    if (texts == 1 && !t->above.from && IsMostlyNumbers(&row)) t->above = line;
    if (!AreUnits(t, &row) && !IsMostlyNumbers(&row)) t->header[t->nheaders++] = header;
    else if (!doubtful.delimiter) doubtful = header;
  }
  if (!t->nheaders && doubtful.delimiter) t->header[t->nheaders++] = doubtful;
}
