function reports = runMany(scenarios, varargin)
%RUNMANY Run scenarios side by side.
%   REPORTS = capa.runMany(SCENARIOS) takes a struct array or a cell array, and gives a
%   cell array of the same size. A rejected scenario does not stop the others: its
%   report has that status, and its errors. The options are those of capa.run.
  if ~iscell(scenarios)
    scenarios = num2cell(scenarios);
  end
  encoded = @(scenario) capa.internal.encode(capa.internal.scenarioOf(scenario, varargin{:}));
  items = capa.internal.call('run', cellfun(encoded, scenarios(:)', 'UniformOutput', false));
  reports = reshape(cellfun(@capa.internal.decode, items, 'UniformOutput', false), size(scenarios));
  capa.internal.warnOfMarked(cellfun(@(r) r.status, reports, 'UniformOutput', false), ...
               cellfun(@(r) ~isempty(r.warnings), reports), 'scenarios');
end
