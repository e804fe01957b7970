-- Seeded random numbers that leave math.random alone and are the same everywhere (SplitMix64).
return {
  --- A function that is called like math.random.
  ---@param seed integer
  ---@return fun(m?: integer, n?: integer): number
  new = function(seed)
    return function(m, n)
      seed = seed + 0x9e3779b97f4a7c15
      local bits = (seed ~ seed >> 30) * 0xbf58476d1ce4e5b9
      bits = (bits ~ bits >> 27) * 0x94d049bb133111eb
      bits = (bits ~ bits >> 31) >> 11
      if not m then
        return bits / (1 << 53)
      end
      local low, high = n and m or 1, n or m
      if low > high then
        error("the interval of a random number is empty", 2)
      end
      return math.tointeger(low + bits % (high - low + 1))
    end
  end,
}
