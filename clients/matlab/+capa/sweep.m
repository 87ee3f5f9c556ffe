function columns = sweep(scenario, varargin)
%SWEEP The bound for every combination of some fields' values.
%   T = capa.sweep(SCENARIO, FIELD, VALUES, ...) varies each FIELD, a path such as
%   'snr' or 'targets[0].position.x', with the last changing fastest. VALUES is a
%   vector, a matrix with a value a row, a cell array, or text such as '10GHz..60GHz:11'.
%   The pair 'estimate', true also estimates the targets.
%
%   T is a struct of columns with a row a point, which struct2table takes. A root
%   bound, such as T.root_range_m, has a column for each target.
  [names, values] = capa.internal.pairs(varargin);
  isOption = strcmp(names, 'estimate');
  request.scenario = capa.internal.scenarioOf(scenario);
  request.vary = cellfun(@variation, names(~isOption), values(~isOption), 'UniformOutput', false);
  request.estimate = any(cellfun(@logical, values(isOption)));
  items = capa.internal.call('sweep', {capa.internal.encode(request)});
  heading = jsondecode(items{1});
  cells = cellfun(@jsondecode, items(2:end), 'UniformOutput', false);
  cells = [cells{:}]';
  columns = struct();
  for i = 1:numel(heading.columns)
    name = heading.columns{i};
    bound = regexp(name, '^targets\[(\d+)\]\.(root_\w+)$', 'tokens', 'once');
    if any(strcmp(name, {'status', 'message'}))
      columns.(name) = cells(:, i);
    elseif isempty(bound)
      columns.(regexprep(name, {'\W+', '_$'}, {'_', ''})) = numbers(cells(:, i));
    else
      columns.(bound{2})(:, str2double(bound{1}) + 1) = numbers(cells(:, i));
    end
  end
  capa.internal.warnOfMarked(columns.status, ~cellfun(@isempty, columns.message), 'points');
end

function text = variation(field, values)
  if ischar(values)
    text = [field '=' values];
    return
  elseif ~iscell(values) && isvector(values)
    values = num2cell(values);
  elseif ~iscell(values)
    values = num2cell(values, 2);
  end
  name = regexprep(field, '^.*\.', '');
  texts = cellfun(@(value) capa.internal.encode(value, name), values(:)', 'UniformOutput', false);
  text = [field '=' strjoin(texts, ',')];
end

function column = numbers(column)
% With NaN for an empty cell. A column that holds other text stays as it is.
  isWords = cellfun(@ischar, column);
  if all(cellfun(@isempty, regexprep(column(isWords), '^(NaN|-?Infinity)$', '')))
    column(isWords) = num2cell(str2double(strrep(column(isWords), 'Infinity', 'Inf')));
    column = vertcat(column{:});
  end
end
