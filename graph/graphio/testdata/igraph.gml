Creator "igraph version 0.10.2 Thu Dec 24 08:57:26 2026"
Version 1
graph
[
  directed 0
  node
  [
    id 0
    name "Lab"
    lower 2
    upper 3
    required 0
    domain ""
  ]
  node
  [
    id 1
    name "Zoë"
    required 1
    domain ""
  ]
  node
  [
    id 2
    name "R&amp;D"
    required 0
    domain ""
  ]
  node
  [
    id 3
    name "Gym"
    required 0
    domain "0,2"
  ]
  edge
  [
    source 1
    target 0
    weight 4
  ]
  edge
  [
    source 2
    target 0
    weight 2.5
  ]
  edge
  [
    source 3
    target 2
    weight 6
  ]
  edge
  [
    source 3
    target 1
    weight 1e-05
  ]
]
