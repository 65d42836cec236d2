# Weekly feeder services out of Hamburg, for two classes of vessel. The figures are invented, and roughly realistic.
format: 1
kind: network
name: north-sea-network
max_services: 2
fuel_price: 600

classes:
  - {name: small, count: 2, capacity: 800, charter_per_day: 5500, draft: 8,
     min_speed: 11, max_speed: 14, design_speed: 12, fuel_per_day: 18, canal_fees: [{canal: Kiel, fee: 4000}]}
  - {name: large, count: 2, capacity: 1800, charter_per_day: 9000, draft: 10.5,
     min_speed: 12, max_speed: 16, design_speed: 14, fuel_per_day: 26}

ports:
  - {name: DEHAM, longitude: 9.9, latitude: 53.5, fee: 14000, transshipment_cost: 60}
  - {name: GBFXT, longitude: 1.3, latitude: 51.9, fee: 12000, transshipment_cost: 80}
  - {name: NLRTM, longitude: 4.1, latitude: 51.9, fee: 16000, transshipment_cost: 70}
  - {name: SEGOT, longitude: 11.9, latitude: 57.7, fee: 9000, transshipment_cost: 70}
  - {name: PLGDY, longitude: 18.5, latitude: 54.5, fee: 7000, draft: 9, transshipment: false}

canals:
  - {name: Kiel, draft: 9.5, waiting_time: 2, passage_time: 8}

distances:
  - {from: DEHAM, to: GBFXT, miles: 370}
  - {from: DEHAM, to: NLRTM, miles: 310}
  - {from: DEHAM, to: SEGOT, miles: 410}
  - {from: DEHAM, to: PLGDY, miles: 830}
  - {from: DEHAM, to: PLGDY, miles: 400, canals: [Kiel]}
  - {from: GBFXT, to: NLRTM, miles: 120}
  - {from: GBFXT, to: SEGOT, miles: 530}
  - {from: NLRTM, to: SEGOT, miles: 500}
  - {from: SEGOT, to: PLGDY, miles: 390}

demands:            # TEU a week, dollars a TEU, and the most hours in transit
  - {from: DEHAM, to: GBFXT, amount: 900, revenue: 260, transit_time: 96}
  - {from: NLRTM, to: DEHAM, amount: 1100, revenue: 210}
  - {from: GBFXT, to: PLGDY, amount: 350, revenue: 640, transit_time: 240}
  - {from: DEHAM, to: PLGDY, amount: 400, revenue: 380}
  - {from: PLGDY, to: SEGOT, amount: 500, revenue: 290}
  - {from: SEGOT, to: DEHAM, amount: 700, revenue: 300, transit_time: 72}
  - {from: SEGOT, to: NLRTM, amount: 300, revenue: 150}
