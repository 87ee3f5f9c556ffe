function samples = exported(name, scenario, options)
%EXPORTED The current or the echo, by way of a .mat file.
  request.scenario = capa.internal.scenarioOf(scenario);
  request.grid = capa.internal.option(options, 'grid', []);
  [request.file, remove] = capa.internal.temporary('field.mat'); %#ok<ASGLU>
  items = capa.internal.call(name, {capa.internal.encode(request)});
  capa.internal.checked(struct('status', 'ok', 'warnings', capa.internal.decode(items{1})));
  variables = load(request.file);
  samples = variables.(name);
end
