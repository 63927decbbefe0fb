graph [
  node [
    id 0
    label "Lab"
    lower 2
    upper 3
    x 0.0
    y 0.0
  ]
  node [
    id 1
    label "Zo&#235;"
    required 1
    x 1.0
    y 0.5
  ]
  node [
    id 2
    label "R&#38;D"
    x 2.0
    y 1.0
  ]
  node [
    id 3
    label "Gym"
    domain "0,2"
    x 0.0
    y 2.0
  ]
  edge [
    source 0
    target 1
    weight 4
  ]
  edge [
    source 0
    target 2
    weight 2.5
  ]
  edge [
    source 1
    target 3
    weight 1.E-05
  ]
  edge [
    source 2
    target 3
    weight 6
  ]
]
