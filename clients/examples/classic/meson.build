foreach name : ['conics', 'fan', 'surfaces']
  executable(name, name + '.c', dependencies: [rasterd_dep, math_dep])
endforeach
