package capa.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import capa.estimation.Echo;
import capa.matrix.ComplexMatrix;
import capa.scenario.GridSize;
import capa.scenario.Notice;
import capa.scenario.RejectedException;
import capa.scene.Aperture;
import capa.scene.Complex;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvEchoTest {
  private static final Echo EXPECTED =
      new Echo(
          new GridSize(2, 2),
          ComplexMatrix.ofRows(
              1,
              List.of(
                  new Complex(1.5, 2),
                  new Complex(3, -0.04),
                  new Complex(0, -1),
                  new Complex(5000, 0))));

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1.5+2j,3-4e-2j\n-1j,5000+0j\n",
        " (1.5e+00+2e+00j)  (3e+00+-4e-02j)\n (0e+00-1e+00j)  (5e+03+0e+00j)\n",
        "1.5 + 2i\t3 - 0.04i\r\n\r\n-i\t5E+03\r\n",
        "Echo, run 7;\n\n1,5+2i;3-0,04i\n;\n-i;5000",
        ",0,1\n0,(1.5+2j),(3-0.04j)\n1,-1j,(5000+0j)\n",
        "0,1\n(1.5+2j),(3-0.04j)\n-1j,(5000+0j)\n",
        "x,y0,y1\n0.75,1.5+2j,3-0.04j\n2.25,-1j,5000\n",
        "im1,re1,im0,re0\n-0.04,3,2,1.5\n0,5000,-1,0\n",
        "y2,y1\n3-0.04j,1.5+2j\n5000,-1j\n",
        "x（mm）,y（mm）,re,im\n750,1000,1.5,2\n750,3000,3,-0.04\n2250,1000,0,-1\n2250,3000,5000,0\n",
        "re0,re1,im0,im1\n1.5,3,2,-0.04\n0,5000,-1,0\n",
        "sep=;\nMy echo\nImag;Real;Y (m);X (m)\n0;5.000,0;3;2,25\n2;1,5;1;0,75\n-0,04;3;3;0,75\n-1;0;1;2,25\n",
        "# i j re im\n1 1 1.5 2\n1 2 3 -0.04\n2 1 0 -1\n2 2 5000 0\n",
        "\"x\",\"y\",\"value\"\n0,0,\"1,5+2j\"\n0,1,\"3-0,04j\"\n1,0,-j\n1,1,5000\n",
        "x (mm),y [cm],Re(S21),Im(S21)\n750,100,1.5,2\n750,300,3,-0.04\n2250,100,0,-1\n2250,300,5000,0\n",
        "X\tY\tI\tQ\nmm\tmm\tV\tV\n750\t1000\t1.5\t2\n750\t3000\t3\t-0.04\n2250\t1000\t0\t-1\n2250\t3000\t5000\t0\n",
        "x,3,1\n2.25,5000+0j,-1j\n0.75,3-0.04j,1.5+2j\n",
        "y (cm),75,225\n100,1.5+2j,-1j\n300,3-0.04j,5000+0j\n",
        "x y re im\n1 0 0 1.5 2\n2 0 1 3 -0.04\n3 1 0 0 -1\n4 1 1 5000 0\n",
        "0,0,1.5,2\n0,1,3,-0.04\n1,0,0,-1\n1,1,5000,0\n"
      })
  void readsEachLayoutInEachEncoding(String text) throws IOException {
    for (Charset charset : List.of(StandardCharsets.UTF_8, StandardCharsets.UTF_16LE)) {
      assertThat(EchoFileTest.outcome((Character.toString(0xFEFF) + text).getBytes(charset)))
          .isEqualTo(EXPECTED);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      1j,2j~3j,oops|line 2: column 2 holds "oops", which is not a number
      nan+nanj,nanj~nanj,nanj|no sample is a finite number
      1j,2j,3j~~4j,5j|line 3: has 2 columns
      x,y,re,im~0,0,1,1~0,1,1,1~1,0,1,1~1,1,1|line 5: column 4 is empty
      x,y,re,im~0,0,1,1~0,1,1,1~1,0,1,1~1,nan,1,1|line 5: column 2
      x (yd),y,re,im~0,0,1,1~0,1,1,1~1,0,1,1~1,1,1,1|"x (yd)" has a unit
      x,y,re,im~4,1,1,1~4,3,1,1~6,1,1,1~6,3,1,1|from 4.00000 to 6.00000 m, but the scenario's rx runs from 0.00000 to 3.00000
      x,y,S11 dB,S11 deg,S21 dB,S21 deg~0,0,1,1,1,1|--variable; it has "s11", "s21"
      re0,im0,re1,im1,re2~1,2,3,4,5~1,2,3,4,5|is one missing
      x,y,mag,phase~0,0,-3,1|if they are dB
      x,y,mag,phase~0,0,3,720|add deg or rad
      1,5j;2j~1.234j;3j|decimal mark
      x,y,re,im~0,0,1,1~0,1,1,1~1,0,1,1|do not fill
      x,y,re,im~0,0,1,1~0,1,1,1~1,0,1,1~1,0,1,1|line 5 repeats the cell of line 4
      x,y,re,im~0,0,1,1~1,0,1,1~5,0,1,1|"x" are not on an even grid
      x,y,magnitude,power~0,0,1,1|needs the columns
      re,im~1,2~3,4~5,6~7,8|--grid
      0.5,1j,2j~1.5,3j,4j|label the rows
      just words|no rows of numbers
      """)
  void namesTheLineAndTheCause(String text, String words) throws IOException {
    assertThat(EchoFileTest.outcome(text.replace('~', '\n').getBytes(StandardCharsets.UTF_8)))
        .isInstanceOf(RejectedException.class)
        .asString()
        .contains(words);
  }

  @Test
  void warnsOfWhatItAssumes(@TempDir Path folder) throws IOException {
    Aperture rx = Aperture.of(0, 1, 0, 1);
    EchoFile pairs =
        EchoFile.read(
            Files.writeString(folder.resolve("a"), "9,2,3,4,5,6\n7,8,9,1,2,3\n"), rx, null, null);
    assertThat(pairs.echo().samples().get(0, 3)).isEqualTo(new Complex(7, 8));
    assertThat(pairs.warnings()).extracting(Notice::code).containsExactly("assumed-layout");
    EchoFile shifted =
        EchoFile.read(
            Files.writeString(
                folder.resolve("b"),
                "x,y,re,im\n0.125,0,1,1\n0.125,1,1,1\n0.375,0,1,1\n0.375,1,1,1\n"),
            rx,
            null,
            null);
    assertThat(shifted.warnings()).extracting(Notice::code).containsExactly("grid-mismatch");
    assertThat(shifted.covered()).isEqualTo(Aperture.of(0, 0.5, 0, 1));
  }

  /** Each holds 10j, −1, 1 and −0.1j. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "x,y,S21 (dB),S21 (deg)~0,0,20,90~0,1,0,180~1,0,0,0~1,1,-20,-90",
        "x,y,Phase (°),Log Mag [dB]~0,0,90,20~0,1,180,0~1,0,0,0~1,1,270,-20",
        "x,y,Amplitude (V/m),Angle~0,0,10,90~0,1,1,180~1,0,1,0~1,1,0.1,-90",
        "x,y,S21,S21~m,m,dB,deg~0,0,20,90~0,1,0,180~1,0,0,0~1,1,-20,-90",
        "mag0,phase0,mag1,phase1~10,1.570796,1,3.141593~1,0,0.1,-1.570796"
      })
  void readsMagnitudeAndPhase(String text) throws IOException {
    ComplexMatrix samples = samplesOf(text);
    assertThat(samples.re()).containsExactly(new double[] {0, -1, 1, 0}, within(1e-5));
    assertThat(samples.im()).containsExactly(new double[] {10, 0, 0, -0.1}, within(1e-5));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "1j,(nan+nanj)~3j,4j",
        "1j,NaN + NaNi~3j,4j",
        "1j,~3j,4j",
        "x,y,re,im~0,1,#N/A,#N/A~0,0,0,1~1,0,0,3~1,1,0,4",
        "x,y,re,im~0,1,,~0,0,0,1~1,0,0,3~1,1,0,4",
        "x,y,re,im~0.75,1,0,1~2.25,1,0,3~2.25,3,0,4"
      })
  void aMissingValueIsADeadCell(String text) throws IOException {
    assertThat(samplesOf(text).im()).containsExactly(1, Double.NaN, 3, 4);
  }

  @Test
  void aDeadLastColumnKeepsItsPlace() throws IOException {
    assertThat(samplesOf("y0,y1,y2~1j,2j,~3j,4j,").im())
        .containsExactly(1, 2, Double.NaN, 3, 4, Double.NaN);
  }

  private static ComplexMatrix samplesOf(String text) throws IOException {
    Object outcome = EchoFileTest.outcome(text.replace('~', '\n').getBytes(StandardCharsets.UTF_8));
    assertThat(outcome).isInstanceOf(Echo.class);
    return ((Echo) outcome).samples();
  }

  @Property(seed = "7")
  void complexTextReadsBackExactly(@ForAll double re, @ForAll double im, @ForAll boolean comma) {
    String text = re + (im < 0 ? "" : "+") + im + "i";
    assertThat(new NumberText().complex(comma ? text.replace('.', ',') : text))
        .isEqualTo(new Complex(re, im));
  }

  @Test
  void writtenTextStaysText() {
    assertThat(CsvLine.of(Arrays.asList("=1+1", "a,\"b\"\nc", -1.5, null, Double.NaN)))
        .isEqualTo("'=1+1,\"a,\"\"b\"\" c\",-1.5,,\n");
  }
}
