/* Cells and numbers as spreadsheets, Fortran programs and people write them. */
#include "language/tables/cells.h"
#include "language/tables/number.h"

enum {
  MAX_CELL_BYTES = 200
};

static size_t Starts(const char *p, const char *to, const char prefix[])
{
  const size_t length = strlen(prefix);

  return (size_t)(to - p) >= length && !memcmp(p, prefix, length) ? length : 0;
}

/* The length of the blank at p, or 0. */
static size_t Blank(const char *p, const char *to)
{
  if (p == to) return 0;
  if ((unsigned char)*p < 0x80) return *p == ' ' || *p == '\t';
  return Starts(p, to, "\u00A0") + Starts(p, to, "\u2009") + Starts(p, to, "\u202F") + Starts(p, to, "\u200B") + Starts(p, to, "\u3000");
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

/* A # inside a line starts a comment only before a blank, so that a spreadsheet's #N/A stays a bad cell. */
static PetscBool IsComment(const char *p, Span line)
{
  if (*p != '#' && *p != '%' && *p != '!' && !Starts(p, line.to, "//") && !Starts(p, line.to, "```")) return PETSC_FALSE;
  if (Starts(p, line.to, "#N/A") || Starts(p, line.to, "#DIV") || Starts(p, line.to, "#REF") || Starts(p, line.to, "#VALUE"))
    return PETSC_FALSE;
  return (PetscBool)(p == line.from || (*p != '%' && Blank(p - 1, line.to)));
}

Row BVP4CellsSplit_Private(Span line, char delimiter)
{
  const char *first = Trim(line).from;
  Row         row = {0};

  if (first == line.to || IsComment(first, (Span){first, line.to})) return row;
  for (int column = 0; line.from < line.to; column++) {
    const char *p = line.from;
    PetscBool   quoted = PETSC_FALSE;
    Span        cell;

    for (; p < line.to && (quoted || (*p != delimiter && !(delimiter == ' ' && *p == '\t'))); p++) {
      if (*p == '"') quoted = (PetscBool)!quoted;
      if (!quoted && p > first && IsComment(p, (Span){first, line.to})) {
        line.to = p;
        break;
      }
    }
    cell = Trim((Span){line.from, p});
    if (cell.to - cell.from >= 2 && (*cell.from == '"' || *cell.from == '\'') && cell.to[-1] == *cell.from)
      cell = Trim((Span){cell.from + 1, cell.to - 1});
    if (cell.to > cell.from && row.count < 2) {
      row.cell[row.count] = cell;
      row.column[row.count] = delimiter == ' ' || delimiter == '\t' ? row.count : column; /* tabs also serve to align */
    }
    row.count += cell.to > cell.from;
    line.from = p + (p < line.to);
  }
  return row;
}

/* Copies the cell in ASCII, with '_' for each blank or apostrophe, which can only group digits. */
static PetscBool Simplify(Span cell, char out[])
{
  if (cell.to - cell.from > MAX_CELL_BYTES) return PETSC_FALSE;
  for (const char *p = cell.from; p < cell.to; out++) {
    const size_t minus = Starts(p, cell.to, "\u2212") + Starts(p, cell.to, "\u2013");
    const size_t gap = (*p == '\t' ? 0 : Blank(p, cell.to)) + (*p == '\'') + Starts(p, cell.to, "\u2019");

    *out = (char)(minus ? '-' : gap ? '_' : *p);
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
  if (*p && strchr("eEdDqQ", *p)) p++;
  else if (!has_mark || (*p != '+' && *p != '-') || Digits(p + 1) != 3) return (PetscBool) !*p;
  out[0] = 'e';
  memcpy(out + 1, p, strlen(p) + 1);
  return PETSC_TRUE;
}

PetscBool BVP4CellsNumber_Private(Span cell, Number *number)
{
  char        text[MAX_CELL_BYTES + 1], plain[MAX_CELL_BYTES + 3] = "", group = 0;
  const char *p = text;
  size_t      length, leading;

  *number = (Number){0};
  if (!Simplify(cell, text)) return PETSC_FALSE;
  p += *p == '+' || *p == '-';
  length = leading = Digits(p);
  memcpy(plain, p, length);
  p += length;
  /* Groups of three are certain after a blank, if there are two of them, or if another mark follows. */
  if (leading >= 1 && leading <= 3 && plain[0] != '0' && *p && strchr("_.,", *p) && Digits(p + 1) == 3) {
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
