/* Cells and numbers as spreadsheets, Fortran programs and people write them. */
#include "language/tables/cells.h"
#include "language/tables/number.h"

enum {
  MAX_CELL_BYTES = 200 /* a longer cell is not taken for a number */
};

static size_t Starts(const char *p, const char *to, const char prefix[])
{
  const size_t length = strlen(prefix);

  return (size_t)(to - p) >= length && !memcmp(p, prefix, length) ? length : 0;
}

/* The length of the word of the list that starts at p, or 0. The list ends with NULL. */
static size_t StartsAny(const char *p, const char *to, const char *const words[])
{
  for (; *words; words++)
    if (p < to && *p == **words && Starts(p, to, *words)) return strlen(*words);
  return 0;
}

/* The length of the blank at p, or 0. */
static size_t Blank(const char *p, const char *to)
{
  static const char *const wide[] = {"\u00A0", "\u2009", "\u202F", "\u200B", "\u3000", NULL};

  if (p == to) return 0;
  if ((unsigned char)*p < 0x80) return *p == ' ' || *p == '\t' || *p == FOLDED_LINE_END;
  return StartsAny(p, to, wide);
}

static Span Trim(Span span)
{
  const char *to;

  while (Blank(span.from, span.to)) span.from += Blank(span.from, span.to);
  to = span.from;
  for (const char *p = span.from; p < span.to;) {
    if (Blank(p, span.to)) p += Blank(p, span.to);
    else to = ++p;
  }
  return (Span){span.from, to};
}

/* Inside a line, a comment starts only after a blank. A spreadsheet's #N/A and a percentage stay bad cells. */
static PetscBool IsComment(const char *p, Span line)
{
  static const char *const signs[] = {"#", "%", "!", "//", "```", NULL}, *const errors[] = {"#N/A", "#DIV", "#REF", "#VALUE", NULL};

  if (!StartsAny(p, line.to, signs) || StartsAny(p, line.to, errors)) return PETSC_FALSE;
  if (p == line.from) return PETSC_TRUE;
  return (PetscBool)(*p != '%' && Blank(p - 1, line.to));
}

static PetscBool IsDelimiter(char c, char delimiter)
{
  return (PetscBool)(c == delimiter || (delimiter == ' ' && c == '\t'));
}

Span BVP4CellsTrim_Private(Span cell)
{
  cell = Trim(cell);
  if (cell.to - cell.from < 2 || cell.to[-1] != *cell.from) return cell;
  return *cell.from == '"' || *cell.from == '\'' ? Trim((Span){cell.from + 1, cell.to - 1}) : cell;
}

void BVP4CellsSplit_Private(Span line, char delimiter, Row *row)
{
  const char *first = Trim(line).from;

  row->count = row->delimiters = 0;
  if (first == line.to || IsComment(first, (Span){first, line.to})) return;
  if (delimiter == '|' && *first == '|') line.from = first + 1; /* the frame of a table in Markdown */
  while (line.from < line.to && row->count < MAX_COLUMNS) {
    const char *p = line.from;
    PetscBool   quoted = PETSC_FALSE;
    Span        cell;

    for (; p < line.to && (quoted || !IsDelimiter(*p, delimiter)); p++) {
      if (*p == '"') quoted = (PetscBool)!quoted;
      if (!quoted && p > first && IsComment(p, (Span){first, line.to})) {
        line.to = p;
        break;
      }
    }
    cell = BVP4CellsTrim_Private((Span){line.from, p});
    if (cell.to > cell.from) {
      row->cell[row->count] = cell;
      row->column[row->count] = delimiter == ' ' ? row->count : row->delimiters;
      row->count++;
    }
    row->delimiters += p < line.to;
    line.from = p + (p < line.to);
  }
}

/* Copies the cell in ASCII, with '_' for each blank or apostrophe, which can only group digits. */
static PetscBool Simplify(Span cell, char out[])
{
  if (cell.to - cell.from > MAX_CELL_BYTES) return PETSC_FALSE;
  for (const char *p = cell.from; p < cell.to; out++) {
    const size_t minus = Starts(p, cell.to, "\u2212") + Starts(p, cell.to, "\u2013");
    const size_t gap = (*p == '\t' ? 0 : Blank(p, cell.to)) + (*p == '\'') + Starts(p, cell.to, "\u2019");

    if (minus) *out = '-';
    else if (gap) *out = '_';
    else *out = *p;
    p += PetscMax(minus + gap, 1);
  }
  *out = 0;
  return PETSC_TRUE;
}

static size_t Digits(const char text[])
{
  return strspn(text, "0123456789");
}

/* Fortran also writes Q, and drops the letter from an exponent of three digits. */
static PetscBool CopyExponent(const char *p, PetscBool has_mark, char out[])
{
  const PetscBool bare = (PetscBool)((*p == '+' || *p == '-') && Digits(p + 1) == 3);

  if (!*p) return PETSC_TRUE;
  if (strchr("eEdDqQ", *p)) p++;
  else if (!has_mark || !bare) return PETSC_FALSE;
  out[0] = 'e';
  memcpy(out + 1, p, strlen(p) + 1);
  return PETSC_TRUE;
}

/* Whether the text starts as 1,234 does: one to three digits, a mark and three digits. */
static PetscBool MayBeGrouped(const char text[])
{
  const size_t leading = Digits(text);

  if (leading < 1 || leading > 3 || text[0] == '0') return PETSC_FALSE;
  return (PetscBool)(text[leading] && strchr("_.,", text[leading]) && Digits(text + leading + 1) == 3);
}

PetscBool BVP4CellsNumber_Private(Span cell, Number *number)
{
  char        text[MAX_CELL_BYTES + 1], plain[MAX_CELL_BYTES + 3] = "", group = 0;
  const char *p = text;
  size_t      length;

  *number = (Number){0};
  if (!Simplify(cell, text)) return PETSC_FALSE;
  p += *p == '+' || *p == '-';
  length = Digits(p);
  memcpy(plain, p, length);
  p += length;
  /* Groups of three are certain after a blank, if there are two of them, or if another mark follows. */
  if (MayBeGrouped(p - length)) {
    if (*p == '_' || p[4] == '.' || p[4] == ',') group = *p;
    else number->doubtful = (PetscBool)!p[4];
  }
  for (; group && *p == group && Digits(p + 1) == 3; p += 4, length += 3) memcpy(plain + length, p + 1, 3);
  if ((*p == '.' || *p == ',') && *p != group) {
    const size_t decimals = Digits(p + 1);

    number->mark = *p;
    plain[length++] = '.';
    memcpy(plain + length, p + 1, decimals);
    length += decimals;
    p += 1 + decimals;
  }
  if (!CopyExponent(p, (PetscBool)(number->mark != 0), plain + length)) return PETSC_FALSE;
  number->grouped = (PetscBool)(group == '.' || group == ',');
  if (number->grouped) number->mark = group == '.' ? ',' : '.';
  if (!plain[0] || BVP4ReadNumber_Private(plain, &number->value) != strlen(plain)) return PETSC_FALSE;
  if (text[0] == '-') number->value = Negated(number->value);
  return IsFinite(number->value.high);
}
