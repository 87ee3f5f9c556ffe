function answer = isText(value)
%ISTEXT Whether a value is one piece of text, in single or in double quotes.
  answer = ischar(value) || (isa(value, 'string') && isscalar(value));
end
