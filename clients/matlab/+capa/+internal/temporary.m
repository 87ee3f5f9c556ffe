function [file, remove] = temporary(name)
%TEMPORARY A file's path in a new folder, which is deleted when REMOVE is cleared.
  folder = tempname();
  mkdir(folder);
  file = fullfile(folder, name);
  remove = onCleanup(@() removeFolder(folder));
end

function removeFolder(folder)
  if exist('OCTAVE_VERSION', 'builtin')
    confirm_recursive_rmdir(false, 'local');
  end
  [~] = rmdir(folder, 's');
end
