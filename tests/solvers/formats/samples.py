"""A small file in each format."""

LI_LIM = """2 10 1
0 0 0 0 0 90 0 0 0
1 3.5 0 5 0 40 2 0 3
2 0 4 -4 10 80 0 4 0
3 6 0 -5 0 60 0 1 0
4 0 8 4 0 70 1 0 2
"""
RENAUD = """5
1 0 0
2 3.5 0 0 4
3 0 4 1 5
4 6 0 1 2
5 0 8 0 3
-999
"""
SARTORI_BURIOL = """NAME: town
TYPE: PDPTW
SIZE: 3
ROUTE-TIME: 60
CAPACITY: 9
NODES
0 50.5 4.25 0 0 60 0 0 0
1 50.75 4.5 3 5 30 2 0 2
2 50.25 4.75 -3 0 50 2 1 0
EDGES
0 7 9
8 0 2.5
6 4 0
EOF
"""
LKH = """NAME : corner
TYPE : PDPTW
DIMENSION : 5
VEHICLES : 2
CAPACITY : 10
EDGE_WEIGHT_TYPE : EXACT_2D
NODE_COORD_SECTION
1 0 0
2 3.5 0
3 0 4
4 6 0
5 0 8
PICKUP_AND_DELIVERY_SECTION
1 0 0 90 0 0 0
2 5 0 40 2 0 4
3 -4 10 80 0 5 0
4 -5 0 60 0 2 0
5 4 0 70 1 0 3
DEPOT_SECTION
1
-1
EOF
"""
GRUBHUB_MATRIX = """GRUBHUB: lunch
DIMENSION: 3
0 5 9
0 0 4
0 4 0
"""
GRUBHUB_TSPLIB = """NAME: lunch
TYPE: TSP
DIMENSION: 4
EDGE_WEIGHT_TYPE: EXPLICIT
EDGE_WEIGHT_FORMAT: LOWER_DIAG_ROW
EDGE_WEIGHT_SECTION
0
0 0
5 0 0
9 0 4 0
NODE_COORD_SECTION
+0 0 0
-0 0 0
+1 5 0
-1 9 0
PRECEDENCE_SECTION
+0 -0
+1 -1
EOF
"""
GRUBHUB_JSON = """{"name": "lunch", "nodes": ["+0", "-0", "+1", "-1"],
"precedence": {"+0": "-0", "+1": "-1"},
"edges": [[0, 0, 5, 9], [0, 0, 0, 0], [5, 0, 0, 4], [9, 0, 4, 0]]}
"""
JSON_FORM = """{"name": "errands", "capacity": 4, "speed": 30,
"depot": {"lat": 48.2, "lon": 16.37, "early": "08:00", "late": "12:00"},
"requests": [{"name": "Post", "load": 2,
  "pickup": {"lat": 48.21, "lon": 16.35, "late": "09:30", "service": 5},
  "delivery": {"lat": 48.19, "lon": 16.4}}]}
"""
TABLE = """request,pickup_x,pickup_y,delivery_x,delivery_y,load,pickup_early,pickup_late
depot,0,0,,,,08:00,17:00
Café,1.5,2,8,3,4,08:30,10:00
Mill,4,9,-2,6.25,3,,12:00
"""
DIAL_A_RIDE = """2 2 90 3 30
0 0 0 0 0 0 200
1 3.5 0 2 1 0 200
2 0 4 2 2 20 35
3 6 1.25 2 -1 0 60
4 0 8 2 -2 0 200
5 0 0 0 0 0 200
"""
_LEGS = {1: (20, 50, 30), 2: (40, 60, 21)}  # each ship's costs for ports 1-2, 1-3 and 2-3
SHIPS = "\n".join(
    [
        "% number of nodes\n3\n% number of vehicles\n2",
        "% each vehicle\n1,1,0,100\n2,1,5,60",
        "% number of calls\n2\n% who may carry\n1,1,2\n2,1",
        "% each call\n1,2,3,50,400,0,50,0,90\n2,3,1,80,500,0,90,0,200\n% travel",
        *(
            f"{ship},{a},{b},{(a != b) * 9},{(a != b) * costs[min(a + b - 3, 2)]}"
            for a in (1, 2, 3)
            for b in (1, 2, 3)
            for ship, costs in _LEGS.items()
        ),
        "% ports\n1,1,2,3,2,4\n1,2,2,5,2,6\n2,1,3,7,3,8\n2,2,-1,-1,-1,-1\n% EOF\n",
    ]
)
VROOM = """{"vehicles": [
  {"id": 7, "start_index": 0, "start": [2.3, 48.8], "end_index": 0, "end": [2.3, 48.8],
   "capacity": [4, 4], "breaks": []},
  {"id": 70, "description": "Cold van", "type": "cold", "start_index": 0, "start": [2.3, 48.8],
   "capacity": [2, 1], "skills": [1], "time_window": [1000, 5000],
   "costs": {"fixed": 50, "per_hour": 7200, "per_km": 10}}],
"shipments": [
  {"amount": [2, 1], "skills": [1],
   "pickup": {"id": 11, "description": "Dairy", "location_index": 1, "location": [2.35, 48.85],
              "service": 60, "time_windows": [[1200, 4000]]},
   "delivery": {"id": 12, "location_index": 2, "location": [2.35, 48.86]}},
  {"amount": [1, 1], "skills": [9],
   "pickup": {"id": 21, "location_index": 2, "location": [2.35, 48.86]},
   "delivery": {"id": 22, "location_index": 0, "location": [2.3, 48.8]}}],
"matrices": {"car": {"durations": [[0, 100, 250], [100, 0, 200], [250, 200, 0]],
                     "distances": [[0, 1000, 3500], [1000, 0, 3000], [3500, 3000, 0]]}}}
"""
VROOM_JOBS = """{"vehicles": [
  {"id": 1, "start_index": 0, "start": [7.42, 43.73], "end_index": 0, "capacity": [10],
   "time_window": [28800, 61200], "plate": "MC 41", "max_tasks": 9,
   "breaks": [{"id": 5, "description": "Tea", "time_windows": [[31000, 32000]], "service": 300}]}],
"jobs": [
  {"id": 1, "location_index": 1, "location": [7.43, 43.74], "amount": [3], "setup": 20,
   "service": 100, "time_windows": [[30000, 30500]], "priority": 3, "address": "<b>Quai</b> 1"},
  {"id": 2, "location_index": 2, "location": [7.41, 43.72], "delivery": [1], "pickup": [2],
   "time_windows": [[29000, 29100], [36000, 39000]], "description": "Bakery"},
  {"id": 3, "location_index": 2, "location": [7.41, 43.72], "delivery": [20]}],
"shipments": [
  {"amount": [1], "priority": 2, "client_id": 17,
   "pickup": {"id": 1, "location_index": 1, "setup": 50, "time_windows": [[30100, 30700]]},
   "delivery": {"id": 1, "location_index": 2}}],
"matrices": {"car": {"durations": [[0, 600, 900], [600, 0, 1600], [900, 1600, 0]],
                     "distances": [[0, 6000, 9000], [6000, 0, 16000], [9000, 16000, 0]]}}}
"""
SOLOMON = """line3

VEHICLE
NUMBER CAPACITY
2 10

CUSTOMER
CUST NO. XCOORD. YCOORD. DEMAND READY TIME DUE DATE SERVICE TIME
0 0 0 0 0 100 0
1 3 4 6 0 50 5
2 6 8 4 20 30 5
3 0 7.5 3 0 90 5
"""
VRPLIB = """NAME : two-depots
TYPE : MDVRPTW
DIMENSION : 5
VEHICLES : 3
CAPACITY : 10
EDGE_WEIGHT_TYPE : EUC_2D
NODE_COORD_SECTION
1 0 0
2 20 0
3 1 1
4 21 1.5
5 20 3
DEMAND_SECTION
1 0
2 0
3 4
4 4
5 4
TIME_WINDOW_SECTION
1 0 100
2 0 100
3 0 50
4 0 5
5 10 50
VEHICLES_DEPOT_SECTION
1 1
2 1
3 2
DEPOT_SECTION
1
2
EOF
"""

BENCHMARKS = [DIAL_A_RIDE, SOLOMON, VRPLIB]
BENCHMARKS += [LI_LIM, RENAUD, SARTORI_BURIOL, LKH, GRUBHUB_MATRIX, GRUBHUB_TSPLIB]
ALL = [*BENCHMARKS, GRUBHUB_JSON, JSON_FORM, TABLE, SHIPS, VROOM, VROOM_JOBS]
