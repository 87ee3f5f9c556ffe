function path = existing(name)
%EXISTING A file's full path, since the session does not follow cd.
  [found, about] = fileattrib(char(name));
  if ~found || ~isscalar(about) || about.directory
    error('capa:rejected', 'cannot read %s: there is no such file', char(name));
  end
  path = about.Name;
end
