package capa;

import capa.bound.FrequencyResponse;
import capa.current.BasisCurrent;
import capa.current.ExcitationKind;
import capa.design.Currents;
import capa.design.Design;
import capa.integration.Factors;
import capa.integration.Integrals;
import capa.integration.Integrator;
import capa.matrix.ComplexMatrix;
import capa.model.Excitation;
import capa.model.Illumination;
import capa.model.Instants;
import capa.model.Physics;
import capa.model.Trajectory;
import capa.quadrature.Plan;
import capa.scenario.Anchor;
import capa.scenario.DesignOptions;
import capa.scenario.Scenario;
import capa.scene.Point;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * The responses of the targets on their true paths. Where those are the positions designed for, the
 * integration stage's results serve again. The numbers are the same whether or not they are at
 * hand.
 */
record TrueResponses(Scenario scenario, Physics physics, Plan plan, Instants instants) {
  IntFunction<FrequencyResponse> of(
      Design design, Excitation excitation, @Nullable Integrals integrals) {
    // The plan's nodes suit only a basis that capa has chosen itself, at the frequencies sent.
    BasisCurrent planned =
        excitation instanceof BasisCurrent current
                && ExcitationKind.of(scenario).isInBasis()
                && Currents.isFocusedFor(scenario.scene(), design)
            ? current
            : null;
    if (planned != null && isAsDesigned() && hasOneFunctionAtEachTarget(design)) {
      Integrals own = integrals != null ? integrals : Integrator.integrate(scenario, plan);
      if (own.anchors().equals(design.anchors())) {
        return f ->
            new FrequencyResponse(
                List.of(own.receiveGram()), design.weights().times(own.transmit().transpose()));
      }
    }
    List<Point> lit = instants.outline(physics.arrays().get(0));
    Illumination illumination =
        planned != null
            ? planned.onPlanned(plan.tx(), scenario.quadrature(), lit)
            : excitation.within(
                lit, scenario.quadrature().tolerance(), ExcitationKind.of(scenario).field());
    return FrequencyResponse.of(instants, receiveGrams(integrals), illumination);
  }

  private boolean isAsDesigned() {
    return instants.isStill()
        && scenario.design().steering() == DesignOptions.Steering.PER_FREQUENCY
        && scenario.scene().targets().stream().noneMatch(Trajectory::strays);
  }

  /** Only so small a basis costs about as little to integrate again as the current itself does. */
  private boolean hasOneFunctionAtEachTarget(Design design) {
    return physics.frequencyCount() == 1
        && design.weights().columns() == design.anchors().size()
        && design.anchors().stream().map(Anchor::position).toList().equals(instants.middles());
  }

  private IntFunction<List<ComplexMatrix>> receiveGrams(@Nullable Integrals integrals) {
    List<Factors> held = integrals != null && isAsDesigned() ? integrals.factors() : List.of();
    if (held.size() == physics.frequencyCount()) {
      return f -> List.of(held.get(f).receiveGram());
    }
    return physics.receiveGrams(
        plan.rx(), scenario.quadrature(), instants.outline(physics.rx()), instants.points());
  }
}
