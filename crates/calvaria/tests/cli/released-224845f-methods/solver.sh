echo '{"placements": [85, 103], "bound": 1.5}'
