function close()
%CLOSE End the Java process that the calls share. A later call starts another.
  capa.internal.call('close', {});
end
