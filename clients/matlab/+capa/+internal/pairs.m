function [names, values] = pairs(given)
%PAIRS Split name-value arguments.
  if mod(numel(given), 2) ~= 0 || ~all(cellfun(@capa.internal.isText, given(1:2:end)))
    error('capa:rejected', 'After the scenario come names and values in turn.');
  end
  names = cellfun(@char, given(1:2:end), 'UniformOutput', false);
  values = given(2:2:end);
  for i = find(cellfun(@capa.internal.isText, values))
    values{i} = char(values{i});
  end
end
