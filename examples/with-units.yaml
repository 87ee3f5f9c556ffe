# The design aims at `position`; the simulated echo comes from 2 cm away.
id: with-units
frequency: 28 GHz
tx: {x: [-1 m, 0 m], y: [-50 cm, 50 cm]}
rx: {x: [0 m, 1 m], y: [-50 cm, 50 cm]}
power: 0.1 A^2
noise: 5.6e-3
targets:
  - position: [-5, 0, 5]
    truePosition: [-4.98, 0, 5]
    reflection: [10, 10]
