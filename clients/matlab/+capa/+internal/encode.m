function text = encode(value, name)
%ENCODE A value as JSON, with complex numbers as [re, im] and a matrix as a list of its rows.
%   NAME is the field's name. It tells a list of one from a single item, which MATLAB cannot.
  if nargin < 2
    name = '';
  end
  if isa(value, 'string')
    value = cellstr(value);
    if isscalar(value)
      value = value{1};
    end
  end
  isList = any(strcmp(name, {'targets', 'users', 'anchors', 'known', 'frequencies'}));
  if ischar(value) && ~isList
    text = jsonencode(value);
  elseif ischar(value)
    text = capa.internal.encode({value});
  elseif iscell(value)
    text = listOf(cellfun(@capa.internal.encode, value(:)', 'UniformOutput', false));
  elseif ~isstruct(value) && ~isnumeric(value) && ~islogical(value)
    error('capa:rejected', '%s: is a %s, which a scenario cannot hold', name, class(value));
  elseif isempty(value) && ~isList
    text = 'null';
  elseif isstruct(value) && isscalar(value) && ~isList
    text = objectOf(value);
  elseif strcmp(name, 'current') && isnumeric(value)
    text = objectOf(packed(value));
  elseif strcmp(name, 'weights') && isnumeric(value) && isvector(value)
    text = listOf(arrayfun(@pairOf, value(:).', 'UniformOutput', false));
  elseif isnumeric(value) && ~isempty(value) && (~isvector(value) || (strcmp(name, 'elements') && isrow(value)))
    if ~ismatrix(value)
      error('capa:rejected', '%s: has more than two dimensions', name);
    end
    if ~strcmp(name, 'weights') || isreal(value)
      name = '';
    end
    text = listOf(cellfun(@(row) capa.internal.encode(row, name), num2cell(value, 2)', 'UniformOutput', false));
  elseif ~isscalar(value) || isList
    text = capa.internal.encode(num2cell(value));
  elseif islogical(value)
    text = jsonencode(value);
  elseif isreal(value)
    text = numberOf(value);
  else
    text = pairOf(value);
  end
end

function text = objectOf(value)
% An empty field is left out, since a struct array gives all of its items every field.
  names = fieldnames(value)';
  names = names(cellfun(@(name) ~isempty(value.(name)) || strcmp(name, 'targets'), names));
  member = @(name) [jsonencode(name) ':' capa.internal.encode(value.(name), name)];
  parts = cellfun(member, names, 'UniformOutput', false);
  text = ['{' strjoin(parts, ',') '}'];
end

function array = packed(samples)
% The samples are little-endian, with the last index running fastest.
  array.shape = size(samples);
  array.dtype = 'complex128';
  samples = permute(double(samples), ndims(samples):-1:1);
  parts = [real(samples(:))'; imag(samples(:))'];
  array.data = matlab.net.base64encode(typecast(parts(:)', 'uint8'));
end

function text = listOf(parts)
  text = ['[' strjoin(parts, ',') ']'];
end

function text = pairOf(value)
  text = listOf({numberOf(real(value)), numberOf(imag(value))});
end

function text = numberOf(value)
  text = strrep(sprintf('%.17g', value), 'Inf', 'Infinity');
end
