package capa.estimation;

import org.jspecify.annotations.Nullable;

/** The errors that self-calibration has estimated. An array without errors is absent. */
public record Calibration(@Nullable ArrayCalibration tx, @Nullable ArrayCalibration rx) {}
