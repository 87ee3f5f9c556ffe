package capa.matrix;

import capa.scene.Point;
import java.util.Arrays;
import java.util.List;

/**
 * Solves the linear assignment problem: it finds the one-to-one pairing of rows with columns that
 * has the least cost. It uses the Hungarian method with shortest augmenting paths.
 */
public final class Assignment {
  private final double[][] cost;
  private final int width;
  private final double[] rowPotential;
  private final double[] columnPotential;

  /**
   * The row that is assigned to each column, or −1. An extra last column holds the row that is
   * being placed.
   */
  private final int[] assignedRow;

  private Assignment(double[][] cost) {
    this.cost = cost;
    width = Math.max(cost.length, cost[0].length);
    rowPotential = new double[cost.length];
    columnPotential = new double[width + 1];
    assignedRow = new int[width + 1];
    Arrays.fill(assignedRow, -1);
  }

  /**
   * For each row its column, or −1 for rows left over when there are too few columns. Costs must be
   * finite.
   */
  public static int[] minimumCost(double[][] cost) {
    int[] columns = new int[cost.length];
    Arrays.fill(columns, -1);
    if (cost.length == 0) {
      return columns;
    }
    Assignment assignment = new Assignment(cost);
    for (int row = 0; row < cost.length; row++) {
      assignment.place(row);
    }
    for (int column = 0; column < cost[0].length; column++) {
      if (assignment.assignedRow[column] >= 0) {
        columns[assignment.assignedRow[column]] = column;
      }
    }
    return columns;
  }

  /**
   * For each of the first points, the index of its partner among the second, with the least sum of
   * squared distances.
   */
  public static int[] nearest(List<Point> first, List<Point> second) {
    return minimumCost(
        first.stream()
            .map(one -> second.stream().map(one::minus).mapToDouble(gap -> gap.dot(gap)).toArray())
            .toArray(double[][]::new));
  }

  private void place(int row) {
    double[] slack = new double[width + 1];
    Arrays.fill(slack, Double.POSITIVE_INFINITY);
    int[] from = new int[width + 1];
    boolean[] reached = new boolean[width + 1];
    int column = width;
    assignedRow[column] = row;
    while (assignedRow[column] >= 0) {
      reached[column] = true;
      int next = -1;
      for (int j = 0; j < width; j++) {
        if (reached[j]) {
          continue;
        }
        double[] costs = cost[assignedRow[column]];
        double reduced =
            (j < costs.length ? costs[j] : 0)
                - rowPotential[assignedRow[column]]
                - columnPotential[j];
        if (reduced < slack[j]) {
          slack[j] = reduced;
          from[j] = column;
        }
        next = next < 0 || slack[j] < slack[next] ? j : next;
      }
      updatePotentials(slack[next], reached, slack);
      column = next;
    }
    for (; column != width; column = from[column]) {
      assignedRow[column] = assignedRow[from[column]];
    }
  }

  private void updatePotentials(double step, boolean[] reached, double[] slack) {
    for (int j = 0; j <= width; j++) {
      if (reached[j]) {
        rowPotential[assignedRow[j]] += step;
        columnPotential[j] -= step;
      } else {
        slack[j] -= step;
      }
    }
  }
}
