function report = run(scenario, varargin)
%RUN Design a scenario's current, state its bound, and estimate from a simulated echo.
%   REPORT = capa.run(SCENARIO) takes a struct or a JSON file's name.
%   REPORT = capa.run(SCENARIO, 'estimate', false) gives the bound alone.
%   REPORT.design.lowerBound holds only for currents in REPORT.design.basis.
  items = capa.internal.call('run', {capa.internal.encode(capa.internal.scenarioOf(scenario, varargin{:}))});
  report = capa.internal.checked(capa.internal.decode(items{1}));
end
