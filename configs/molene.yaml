# Hourly temperatures in Brittany, January 2014, from the files as they are published.
title: Temperatures of the Molène stations
graph: {kind: knn, k: 5, coordinates: weather_stations.csv, source: &source "Unpack RADOMEH.tar.gz from bgirault-usc/Molene-Dataset on GitHub, beside its list of stations."}
signal:
  kind: readings
  path: RADOMEH_*.txt     # a file for each station, with a row for each hour
  columns: [t]            # in kelvin
  missing: [mq]
  unmatched: drop         # the files and the list do not have quite the same stations
  noise_sd: 0.3           # an assumption, since the files do not say
  source: *source
bank: {kind: pyramid}
subband: {highpass: {kind: garrote, sigmas: 0.7}}
