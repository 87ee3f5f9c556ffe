function value = option(given, name, value)
%OPTION The value of a call's one option, or else the default VALUE.
  [names, values] = capa.internal.pairs(given);
  if ~all(strcmp(names, name))
    error('capa:rejected', 'The only option here is ''%s''.', name);
  elseif ~isempty(values)
    value = values{end};
  end
end
