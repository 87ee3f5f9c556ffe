package capa.bound;

import java.util.Map;

/**
 * What the elements' errors cost, to first order.
 *
 * @param ideal the bound with perfect elements
 * @param uncorrected the mean squared error of an estimator that ignores the errors
 * @param shares what each kind of error adds to the trace of {@code ideal} to make that of {@code
 *     uncorrected}, in m², under keys such as {@code rx.phase}
 */
public record ErrorBudget(Bound ideal, Bound uncorrected, Map<String, Double> shares) {}
