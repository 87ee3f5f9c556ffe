function writeText(path, text)
%WRITETEXT Write a file in UTF-8.
  file = fopen(path, 'w');
  bytes = unicode2native(text, 'UTF-8');
  if file < 0 || fwrite(file, bytes) ~= numel(bytes) || fclose(file) ~= 0
    error('capa:failed', 'Cannot write %s.', path);
  end
end
