package capa.files;

import capa.scenario.RejectedException;
import capa.scene.Complex;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Parses the numbers of one file, which must all have the same decimal mark. */
final class NumberText {
  private static final Pattern REAL =
      Pattern.compile("[-+]?(\\d++[.,]?\\d*+|[.,]\\d++)([eE][-+]?\\d++)?");
  private static final Pattern GROUPED =
      Pattern.compile("[-+]?[1-9]\\d{0,2}([.,' ])\\d{3}(?:\\1\\d{3}){0,9}+([.,]\\d*)?");

  private static final Pattern MISSING =
      Pattern.compile(
          "(?i)|--?|n/?a|null|none|#(n/a|nv|[a-z/0]+[!?])|[-+\\d.,e( ]*(nan|inf|infinity)([-+\\d.,e)ij* ]|nan|inf){0,40}");

  private char decimalMark;

  /** Whether a cell says that it has no number, as NumPy, MATLAB, R or a spreadsheet does. */
  static boolean isMissing(String cell) {
    return MISSING.matcher(cell).matches();
  }

  static boolean isReal(String cell) {
    return REAL.matcher(cell.replace('−', '-')).matches();
  }

  /** Whether a cell holds complex text, and not a word that ends in i or j. */
  static boolean isComplex(String cell) {
    return isImaginary(cell) && (cell.length() < 3 || cell.chars().anyMatch(Character::isDigit));
  }

  static boolean isImaginary(String cell) {
    int end = cell.length() - (cell.endsWith(")") ? 2 : 1);
    return end >= 0 && "ijIJ".indexOf(cell.charAt(end)) >= 0;
  }

  double real(String cell) {
    String text = cell.replace('−', '-');
    if (!REAL.matcher(text).matches()) {
      text = ungrouped(text);
    }
    char mark = text.indexOf(',') >= 0 ? ',' : text.indexOf('.') >= 0 ? '.' : decimalMark;
    if (decimalMark != 0 && mark != decimalMark) {
      throw FileErrors.of(
          "ambiguous-number",
          "but earlier numbers have the decimal mark '"
              + decimalMark
              + "'; save the file with one mark and no thousands separators");
    }
    decimalMark = mark;
    double value = Double.parseDouble(text.replace(',', '.'));
    if (!Double.isFinite(value)) {
      throw notFinite();
    }
    return value;
  }

  /** Parses a complex number in any of the forms 1+2j, (1+-2j), 1 - 2*i, 2i, -i and 1. */
  Complex complex(String cell) {
    String text = cell.replace(" ", "").replace('−', '-').replace("+-", "-");
    if (text.startsWith("(") && text.endsWith(")")) {
      text = text.substring(1, text.length() - 1);
    }
    if (!isImaginary(text)) {
      return new Complex(real(text), 0);
    }
    int sign = text.length() - 1;
    while (sign > 0
        && !("+-".indexOf(text.charAt(sign)) >= 0 && "eE".indexOf(text.charAt(sign - 1)) < 0)) {
      sign--;
    }
    String imaginary = text.substring(sign, text.length() - 1).replace("*", "");
    return new Complex(
        sign == 0 ? 0 : real(text.substring(0, sign)),
        real(
            "+".equals(imaginary) || "-".equals(imaginary) || imaginary.isEmpty()
                ? imaginary + "1"
                : imaginary));
  }

  /** Removes thousands separators, in a number where they cannot be mistaken for decimal marks. */
  private static String ungrouped(String text) {
    Matcher grouped = GROUPED.matcher(text.replace((char) 0x202F, ' ').replace('’', '\''));
    if (grouped.matches()
        && (grouped.group(2) == null || !grouped.group(2).startsWith(grouped.group(1)))) {
      return grouped.group().replace(grouped.group(1), "");
    }
    throw text.matches("(?i)[-+]?(nan|inf|infinity)")
        ? notFinite()
        : FileErrors.of("wrong-type", "which is not a number");
  }

  private static RejectedException notFinite() {
    return FileErrors.of("not-finite", "which is not a finite number");
  }
}
