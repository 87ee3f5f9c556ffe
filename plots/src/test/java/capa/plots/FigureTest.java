package capa.plots;

import static org.assertj.core.api.Assertions.assertThat;

import java.awt.Color;
import java.awt.Rectangle;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import javax.imageio.ImageIO;
import javax.xml.parsers.DocumentBuilderFactory;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.w3c.dom.Document;

class FigureTest {
  private static final double[] STEPS = {1, 2, 3};

  @Test
  void titlesStayTextInSvg() throws Exception {
    String title = "<b>a & b</b> 'q' 100%s";
    Document svg =
        parse(
            Figure.of(
                Chart.of(
                    title + "\0",
                    Scale.linear("x"),
                    Scale.linear("y"),
                    List.of(Series.line("", STEPS, STEPS)))));
    assertThat(svg.getElementsByTagName("b").getLength()).isZero();
    assertThat(svg.getDocumentElement().getTextContent()).contains(title);
  }

  @Test
  void firstRowOfAMapIsAtTheBottom() throws IOException {
    HeatMap map = new HeatMap(Scale.linear("value"), new double[][] {{0, 0}, {1, 1}});
    Chart chart =
        new Chart(
            "", Scale.linear("x").between(0, 1), Scale.linear("y").between(0, 1), List.of(), map);
    BufferedImage png = ImageIO.read(new ByteArrayInputStream(Figure.of(chart).png()));
    assertThat(png.getRGB(png.getWidth() / 2, png.getHeight() / 4)).isEqualTo(HeatMap.colour(1));
    assertThat(png.getRGB(png.getWidth() / 2, 2 * png.getHeight() / 3))
        .isEqualTo(HeatMap.colour(0));
  }

  @Test
  void equalAxesKeepAShapeAndItsCompanionKeepsItsColour() throws IOException {
    double[] x = {0, 1, 1, 0, 0};
    double[] y = {0, 0, 4, 4, 0};
    Chart chart =
        Chart.of(
                "",
                Scale.linear("x"),
                Scale.linear("y"),
                List.of(
                    Series.line("", new double[0], new double[0]),
                    Series.points("", new double[0], new double[0]),
                    Series.line("", x, y).accompanying()))
            .withEqualAxes();
    BufferedImage png = ImageIO.read(new ByteArrayInputStream(Figure.of(chart).png()));
    Rectangle drawn = new Rectangle(-1, -1);
    for (int n = 0; n < png.getWidth() * png.getHeight(); n++) {
      // The second pen's colour.
      if (png.getRGB(n % png.getWidth(), n / png.getWidth()) == 0xffd55e00) {
        drawn.add(n % png.getWidth(), n / png.getWidth());
      }
    }
    assertThat(drawn.getHeight() / drawn.getWidth()).isBetween(3.9, 4.1);
  }

  @Test
  void mapColoursGetLighterInGrey() {
    assertThat(
            IntStream.rangeClosed(0, 20)
                .mapToObj(i -> new Color(HeatMap.colour(i / 20.0)))
                .map(c -> 0.299 * c.getRed() + 0.587 * c.getGreen() + 0.114 * c.getBlue())
                .toList())
        .isSorted()
        .doesNotHaveDuplicates();
  }

  @Test
  void ticksAreRoundNumbers() {
    assertThat(labels(Scale.linear(""), -0.1, 0.1))
        .containsExactly("−0.10", "−0.05", "0", "0.05", "0.10");
    assertThat(labels(Scale.log(""), 1e-17, 1e-14))
        .containsExactly("10⁻¹⁷", "10⁻¹⁶", "10⁻¹⁵", "10⁻¹⁴");
  }

  @Property(tries = 60, seed = "1")
  void anyNumbersGiveWellFormedSvg(@ForAll @Size(3) double[] values, @ForAll boolean logarithmic)
      throws Exception {
    double[] y = {values[0] / 4, Double.NaN, values[2] / 4};
    Figure figure =
        Figure.of(
            Chart.of(
                "",
                Scale.linear("x"),
                logarithmic ? Scale.log("y") : Scale.linear("y"),
                List.of(Series.markedLine("a", STEPS, y))));
    assertThat(parse(figure).getDocumentElement().getTagName()).isEqualTo("svg");
    assertThat(new String(figure.svg(), StandardCharsets.UTF_8)).doesNotContain("NaN", "Infinity");
  }

  private static List<String> labels(Scale scale, double... data) {
    return new FittedAxis(scale, Arrays.stream(data), false)
        .ticks().stream().map(FittedAxis.Tick::label).filter(label -> !label.isEmpty()).toList();
  }

  private static Document parse(Figure figure) throws Exception {
    return DocumentBuilderFactory.newInstance()
        .newDocumentBuilder()
        .parse(new ByteArrayInputStream(figure.svg()));
  }
}
