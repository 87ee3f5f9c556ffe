package capa.model;

import capa.kernel.Directivity;
import capa.kernel.FilonGrid;
import capa.kernel.Frame;
import capa.kernel.Source;
import capa.quadrature.Grid;
import capa.quadrature.Nodes;
import capa.quadrature.Orders;
import capa.scenario.BasisKind;
import capa.scenario.GridSize;
import capa.scenario.QuadratureOptions;
import capa.scene.Aperture;
import capa.scene.ArrayKind;
import capa.scene.Axis;
import capa.scene.Interval;
import capa.scene.Point;
import capa.scene.Scene;
import capa.scene.Shape;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The geometry of one array: its nodes, and how it sees points of the scene. All points in this
 * class's methods are in the scene's coordinates, while the nodes stay in the array's own.
 */
public final class ArrayGeometry {

  /**
   * A point is among the elements if its distance from their centre is under this share of their
   * radius.
   */
  private static final double AMONG = 0.25;

  private final Aperture aperture;
  private final double wavelength;
  private final double elementSide;
  private final boolean discrete;
  private final Point ownCentre;
  private final double radius;
  private final boolean flat;
  private final Directivity directivity;
  private volatile @Nullable Nodes elements;

  private ArrayGeometry(
      Aperture aperture, double wavelength, boolean discrete, double elementSide) {
    this.aperture = aperture;
    this.wavelength = wavelength;
    this.discrete = discrete;
    this.elementSide = elementSide;
    ownCentre = aperture.shape().centre();
    radius = aperture.diagonal() / 2;
    directivity = Directivity.of(aperture.pattern());
    flat = aperture.shape().extent(Axis.Z).length() == 0;
  }

  /** One of a scene's arrays. An element has the effective area λ²/4π of the carrier. */
  public static ArrayGeometry of(Scene scene, Aperture aperture) {
    boolean discrete =
        scene.array() == ArrayKind.DISCRETE || aperture.shape() instanceof Shape.Discrete;
    return new ArrayGeometry(
        aperture, scene.wavelength(), discrete, scene.wavelength() / Math.sqrt(4 * Math.PI));
  }

  /** Antennas of unit weight at these points. */
  public static ArrayGeometry at(List<Point> points, double wavelength) {
    return new ArrayGeometry(Aperture.of(new Shape.Elements(points)), wavelength, true, 1);
  }

  /** The rectangle that uniform cells cover, in their own coordinates. */
  public static ArrayGeometry covering(Grid cells, double wavelength) {
    Point centre = cells.centre();
    double width = cells.x().extent() / 2;
    double height = cells.y().extent() / 2;
    return new ArrayGeometry(
        Aperture.of(
            centre.x() - width, centre.x() + width, centre.y() - height, centre.y() + height),
        wavelength,
        false,
        1);
  }

  public Aperture aperture() {
    return aperture;
  }

  /** The pattern of the nodes, in the array's own coordinates. */
  public Directivity directivity() {
    return directivity;
  }

  /** The wavelength of the carrier, in metres. */
  public double wavelength() {
    return wavelength;
  }

  /** Whether the array consists of elements, which are then its only possible nodes. */
  public boolean isDiscrete() {
    return discrete;
  }

  public boolean isRectangle() {
    return aperture.shape() instanceof Shape.Rectangle;
  }

  /**
   * Whether the array lies in a plane of constant own z, so that it cannot tell front from back.
   */
  public boolean isFlat() {
    return flat;
  }

  /**
   * Whether it is evenly filled, with no gap wider than a wavelength. Its side lobes are then at
   * least 11 dB down within 30° of any beam.
   */
  public boolean isFilled() {
    Shape shape = aperture.shape();
    return isRectangle()
        || (shape instanceof Shape.Line line && line.spacing() <= wavelength)
        || (shape instanceof Shape.Grid grid
            && Math.max(grid.spacingX(), grid.spacingY()) <= wavelength);
  }

  public Point centre() {
    return aperture.pose().toScene(ownCentre);
  }

  /** Half the diagonal. */
  public double radius() {
    return radius;
  }

  /** The unit vector along the array's boresight. */
  public Point facing() {
    return aperture.pose().turnToScene(Axis.Z.unit());
  }

  /** How far a point is in front of the centre; negative behind it. */
  public double depth(Point point) {
    return aperture.pose().toOwn(point).z() - ownCentre.z();
  }

  /** Whether a target may stand here: in front of a rectangle, or anywhere round elements. */
  public boolean isVisible(Point point) {
    return !isRectangle() || depth(point) > 0;
  }

  /**
   * The vector to a point from the nearest place where no target may be, which is a rectangle's
   * plane or an element.
   */
  public Point clearance(Point point) {
    if (isRectangle()) {
      return facing().times(depth(point));
    }
    Nodes nodes = elements();
    Point own = aperture.pose().toOwn(point);
    Point least = own.minus(nodes.position(0));
    for (int i = 1; i < nodes.count(); i++) {
      Point step = own.minus(nodes.position(i));
      least = step.dot(step) < least.dot(least) ? step : least;
    }
    return aperture.pose().turnToScene(least);
  }

  /** Whether a point is among the elements, so that they do not see it in a common direction. */
  public boolean surrounds(Point point) {
    return isAmong(aperture.pose().toOwn(point));
  }

  private boolean isAmong(Point own) {
    return !isRectangle() && own.distanceTo(ownCentre) < AMONG * radius;
  }

  /** The frame along which the derivatives of a point's {@link #source} are taken. */
  public Frame frame(Point point) {
    return ownFrame(aperture.pose().toOwn(point)).inScene(aperture.pose());
  }

  /**
   * The frame's origin does not change the bound, and the array's centre is numerically the best
   * one. A point among the elements may be at that centre, so it gets another origin.
   */
  private Frame ownFrame(Point own) {
    if (!isAmong(own)) {
      return Frame.of(ownCentre, own);
    }
    Point offset = own.minus(ownCentre);
    Point direction = offset.length() > 1e-9 * radius ? offset.unit() : Axis.Z.unit();
    return Frame.of(own.minus(direction.times(radius)), own);
  }

  /** A point as the kernels take it. The phase kind leaves out the pattern. */
  public Source source(Point point, double wavenumber, BasisKind kind) {
    Point own = aperture.pose().toOwn(point);
    return new Source(
        own,
        ownFrame(own),
        wavenumber,
        kind,
        kind == BasisKind.PHASE ? Directivity.NONE : directivity,
        null);
  }

  public List<Source> sources(List<Point> points, double wavenumber, BasisKind kind) {
    return points.stream().map(point -> source(point, wavenumber, kind)).toList();
  }

  /**
   * How many nodes integrate the products of these points' steering vectors, at wavenumbers within
   * a span. For a discrete array this is the number of elements.
   */
  public GridSize sizeFor(List<Point> points, Interval wavenumbers, double tolerance) {
    return discrete
        ? halfWavelengthGrid()
        : Orders.of(
            aperture.x(),
            aperture.y(),
            aperture.pattern(),
            points.stream().map(aperture.pose()::toOwn).toList(),
            wavenumbers,
            tolerance);
  }

  /** The nodes of {@link #sizeFor}. If there are too many, the error names {@code field}. */
  public Nodes nodesFor(List<Point> points, Interval wavenumbers, double tolerance, String field) {
    GridSize size = sizeFor(points, wavenumbers, tolerance);
    if (isRectangle()) {
      Orders.requireWithinLimits(size, field, "reduce it");
    }
    return nodes(size);
  }

  /**
   * Filon's rule for these points, if it is quicker than the nodes of {@link #sizeFor} and the user
   * has fixed no order. Each of its nodes costs {@code relativeCost} plain ones.
   */
  public Optional<FilonGrid> filonFor(
      GridSize plain,
      double relativeCost,
      List<Point> points,
      double wavenumber,
      QuadratureOptions quadrature) {
    if (discrete || quadrature.order() != null) {
      return Optional.empty();
    }
    List<Point> own = points.stream().map(aperture.pose()::toOwn).toList();
    return FilonGrid.insteadOf(
            plain,
            aperture.x(),
            aperture.y(),
            aperture.pattern(),
            own,
            wavenumber,
            quadrature.tolerance())
        .filter(rule -> relativeCost * rule.size().count() < plain.count());
  }

  /** The Gauss-Legendre nodes of a continuous array, or the elements of a discrete one. */
  public Nodes nodes(GridSize size) {
    return discrete ? elements() : Grid.gaussLegendre(aperture.x(), aperture.y(), size);
  }

  /** The centres of equal cells that cover a rectangle, or the elements. */
  public Nodes cells(GridSize size) {
    return discrete ? elements() : Grid.cells(aperture.x(), aperture.y(), size);
  }

  /** The fewest cells no wider than half a wavelength, or the number of elements. */
  public GridSize halfWavelengthGrid() {
    return aperture.shape() instanceof Shape.Discrete shape
        ? new GridSize(shape.count(), 1)
        : new GridSize(halfWavelengthGrid(aperture.x()), halfWavelengthGrid(aperture.y()));
  }

  private int halfWavelengthGrid(Interval side) {
    double count = side.length() / (wavelength / 2);
    double rounding = 1e-9;
    return (int)
        (discrete ? Math.floor(count + rounding) : Math.max(1, Math.ceil(count - rounding)));
  }

  /** The sum of the nodes' weights. */
  public double area() {
    return discrete ? halfWavelengthGrid().count() * elementSide * elementSide : aperture.area();
  }

  /** The nodes of an array that {@linkplain #isDiscrete is discrete}. */
  public Nodes elements() {
    Nodes known = elements;
    if (known == null) {
      known = Cells.elementsOf(this, elementSide);
      elements = known;
    }
    return known;
  }
}
