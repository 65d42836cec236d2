format: 1
kind: network-solution
name: north-sea-network
services:
- name: service-1
  class: small
  vessels: 1
  calls:
  - port: DEHAM
    arrival: 0
    departure: 14
    speed: 12
    canals: [Kiel]
  - port: PLGDY
    arrival: 64
    departure: 76
    speed: 13
    canals: []
  - port: SEGOT
    arrival: 113
    departure: 124
    speed: 11
    canals: []
- name: service-2
  class: large
  vessels: 1
  calls:
  - port: DEHAM
    arrival: 14
    departure: 36
    speed: 12
    canals: []
  - port: GBFXT
    arrival: 73
    departure: 85
    speed: 12
    canals: []
  - port: NLRTM
    arrival: 101
    departure: 111
    speed: 12
    canals: []
shipments:
- demand: 0
  services: [service-2]
  via: []
- demand: 1
  services: [service-2]
  via: []
- demand: 2
  services: [service-2, service-1]
  via: [DEHAM]
- demand: 3
  services: [service-1]
  via: []
- demand: 4
  services: [service-1]
  via: []
- demand: 5
  services: [service-1]
  via: []
