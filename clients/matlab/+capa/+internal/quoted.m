function text = quoted(word)
%QUOTED One word of a shell's command.
  if ispc()
    text = ['"' word '"'];
  else
    text = ['''' strrep(word, '''', '''\''''') ''''];
  end
end
