package capa.cli.arrays;

import capa.scenario.GridSize;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads NXxNY. */
final class GridConverter implements ITypeConverter<GridSize> {
  @Override
  public GridSize convert(String text) {
    Matcher grid = Pattern.compile("([1-9]\\d{0,8}) *[xX×] *([1-9]\\d{0,8})").matcher(text.strip());
    if (!grid.matches()) {
      throw new TypeConversionException(
          "'" + text + "' is not two positive counts of cells, such as 96x96");
    }
    return new GridSize(Integer.parseInt(grid.group(1)), Integer.parseInt(grid.group(2)));
  }
}
