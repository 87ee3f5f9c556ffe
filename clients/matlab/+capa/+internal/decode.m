function value = decode(text)
%DECODE JSON as structs, struct arrays, rows of numbers and complex numbers.
  value = tidied(jsondecode(regexprep(text, '(?<!"id":)(?<!\\)"(NaN|-?Infinity)"', '$1')), '');
end

function value = tidied(value, name)
  if iscell(value) && ~isempty(value) && all(cellfun(@isstruct, value))
    value = merged(value);
  end
  if isstruct(value)
    value = value(:)';
    for field = fieldnames(value)'
      for i = 1:numel(value)
        value(i).(field{1}) = tidied(value(i).(field{1}), field{1});
      end
    end
  elseif isempty(value) && any(strcmp(name, {'errors', 'warnings'}))
    value = struct('code', {}, 'field', {}, 'message', {});
  elseif isempty(value) && strcmp(name, 'targets')
    value = struct('position', {}, 'doubtful', {});
  elseif isnumeric(value) && numel(value) == 2 && strcmp(name, 'reflection')
    value = complex(value(1), value(2));
  elseif isnumeric(value) && size(value, 3) == 2 && strcmp(name, 'weights')
    value = complex(value(:, :, 1), value(:, :, 2));
  elseif isnumeric(value) && size(value, 2) == 2 && strcmp(name, 'weights')
    value = complex(value(:, 1), value(:, 2)).';
  elseif ~ischar(value) && iscolumn(value)
    value = value.';
  end
end

function array = merged(items)
% A field that an item lacks is empty there.
  array = struct();
  for i = 1:numel(items)
    for field = fieldnames(items{i})'
      array(i).(field{1}) = items{i}.(field{1});
    end
  end
end
