package capa.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import capa.Capa;
import capa.estimation.Recording;
import capa.events.RecordingScenario;
import capa.events.Report;
import capa.events.ScenarioReader;
import capa.matrix.ComplexMatrix;
import capa.planning.Cost;
import capa.quadrature.Plan;
import capa.scenario.Scenario;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CostTest {
  private static final String EXAMPLE =
      "{'frequency':28e9,'tx':{'x':[-1,0],'y':[-0.5,0.5]},'rx':{'x':[0,1],'y':[-0.5,0.5]},'power':0.1,'noise':5.6e-3,"
          + "'targets':[{'position':[-5,0,5],'reflection':[10,10]},{'position':[5,0,5],'reflection':[10,10]}],%s}";

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          false | false | 'seed':1
          false | false | 'design':{'snapshots':4}
          false | true  | 'estimation':{'map':{'x':[4,6],'y':0,'z':[4,6],'points':400}}
          false | true  | 'design':{'beamPattern':{'x':[4,6],'y':0,'z':[4,6],'points':400}}
          false | true  | 'estimation':{'search':'blind','grid':{'nx':1000,'ny':1000}}
          false | true  | 'band':{'width':2e9,'count':64}
          true  | true  | 'band':{'width':2e9,'count':4096},'estimation':{'search':'none'}
          true  | true  | 'quadrature':{'nx':4000,'ny':4000}
          """)
  void sizesDecideTheLane(boolean longIntegration, boolean longEvaluation, String fields) {
    Scenario scenario =
        ScenarioReader.read(EXAMPLE.formatted(fields).replace('\'', '"').getBytes(UTF_8)).orThrow();
    Plan plan = Capa.plan(scenario);
    assertThat(isLong(Cost.ofIntegration(scenario, plan))).isEqualTo(longIntegration);
    assertThat(isLong(Cost.ofEvaluation(scenario, plan))).isEqualTo(longEvaluation);
  }

  @ParameterizedTest
  @CsvSource({"32, 8, false", "4000, 128, true"})
  void aRecordingCostsByItsSamples(int channels, int frequencies, boolean expected) {
    Recording recording =
        new Recording(
            new ComplexMatrix(channels, frequencies), List.of(), List.of(), List.of(), 343);
    assertThat(isLong(Cost.ofLocation(recording, RecordingScenario.of("a").options())))
        .isEqualTo(expected);
  }

  private static boolean isLong(Cost cost) {
    return Job.of("a", () -> Report.rejected("a", List.of())).costing(() -> cost, false).isLong();
  }
}
