inputs: [data]
out: out
substances: [substances.csv]
models: [eberhart, sigmoid, nrtl, li-lu-nonideal]
steps: [fit, validate, extrapolate, mixtures, temperature]
profile: [S]
workers: 1
