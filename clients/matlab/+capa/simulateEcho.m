function samples = simulateEcho(scenario, varargin)
%SIMULATEECHO The simulated noisy echo of the designed current, on the receiver.
%   Y = capa.simulateEcho(SCENARIO) has the dimensions and the options of capa.current.
%   With timing, it also has a dimension of pulses, before the snapshots.
  samples = capa.internal.exported('echo', scenario, varargin);
end
