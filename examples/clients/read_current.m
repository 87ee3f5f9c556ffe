function power = read_current(file)
% Reads a current that capa exported as .mat, and integrates its power. For MATLAB or Octave.
%   capa export current examples/two-targets.json --out current.mat
%   read_current('current.mat');
  export = load(file);
  [snapshots, nx, ny] = size(export.current);
  cell_area = (export.x(2) - export.x(1)) * (export.y(2) - export.y(1));
  power = sum(abs(export.current(:)) .^ 2) * cell_area;
  fprintf('%d x %d cells, %d snapshot(s), peak %.3f A/m, power %.4f A^2\n', ...
          nx, ny, snapshots, max(abs(export.current(:))), power);
  % To draw the first snapshot: imagesc(export.x, export.y, abs(squeeze(export.current(1, :, :))).'); axis xy
end
