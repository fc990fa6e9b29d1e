import os.path as p
from a import b
class I(Protocol): "Doc"
class A:
    k = 42  # Note
    def __init__(self, *rest: int): self.x = rest
    @app.route("hi")
    def run(self, n=1):
        f = lambda y: y
        for i in v:
            if i: return io.show(i, end=n)
        try: raise E
        except E as e: pass
